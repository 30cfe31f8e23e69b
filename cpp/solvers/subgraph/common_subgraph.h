// Solves a SubgraphProblem exactly, and has a good answer at any time.
#pragma once

#include <functional>

#include "solvers/subgraph/model/hypergraph.h"

namespace generalize {

struct BoundedSubgraph {
  CommonSubgraph best;
  int64_t bound;
};

struct SubgraphRequest {
  CommonSubgraph start;
  // Answers up to `floor` are of no use, so the bound never drops below it.
  int64_t floor = 0;
  // No answer weighs more.
  int64_t ceiling = 0;
  std::function<void(int64_t weight, int64_t bound)> report;
};

// Every edge has an end.
BoundedSubgraph maximum_common_subgraph(const SubgraphProblem& problem,
                                        const SubgraphRequest& request, Budget& budget);

}  // namespace generalize
