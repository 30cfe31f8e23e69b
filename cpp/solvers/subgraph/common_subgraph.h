// The maximum common edge subgraph of two hypergraphs, found exactly, with a good answer at any
// time.
//
// There is a left graph and a right graph. An edge has a label, which gives its weight, and a list
// of vertices, its ends. A mapping links some left vertices one-to-one to right vertices. A pair is
// a left edge and a right edge with the same label, and each is the other's partner. A mapping
// matches a pair if it links their ends, position by position. The task is to find the mapping
// whose matched pairs weigh the most. An answer is such a set of pairs, and the incumbent is the
// best answer so far. "Node" always means a node of a search tree, and never a vertex.
//
// model/ defines the problem, and heuristics/ finds answers without proof. Two searches by branch
// and bound prove the optimum: the clique search (clique_search.h), which chooses among all pairs
// at once, and the mapping search (mapping/mapping_search.h), which grows a mapping along the
// edges.
#pragma once

#include <functional>

#include "solvers/subgraph/model/hypergraph.h"

namespace generalize {

// No answer weighs more than `bound`, so `best` is optimal if it weighs as much.
struct BoundedSubgraph {
  CommonSubgraph best;
  int64_t bound;
};

struct SubgraphRequest {
  // The first incumbent. It may be empty.
  CommonSubgraph start;
  // The caller has no use for answers that weigh this much or less, so the bound never drops below
  // it.
  int64_t floor = 0;
  // The first bound, which the caller must set. The search ends as soon as an answer weighs this
  // much.
  int64_t ceiling = 0;
  // If given, it is told the incumbent's weight and the bound between turns, the slices of work in
  // which the searches and heuristics alternate.
  std::function<void(int64_t weight, int64_t bound)> report;
};

// Every edge must have at least one end. At a limit of the budget, it returns what it has.
BoundedSubgraph maximum_common_subgraph(const SubgraphProblem& problem,
                                        const SubgraphRequest& request, Budget& budget);

}  // namespace generalize
