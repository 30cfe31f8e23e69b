// K-swap local search on a common subgraph. For a fixed K it takes polynomial time, and memory
// linear in the pairs of edges.
#pragma once

#include "solvers/subgraph/model/hypergraph.h"

namespace generalize {

// An exchange drops at most `k` pairs and adds at most k + 1. Every edge must have an end.
// Both return false when the budget runs out.

// Makes exchanges until none adds weight.
bool swap_until_stable(const SubgraphProblem& problem, uint32_t k, CommonSubgraph& subgraph,
                       Budget& budget);

// Whether no exchange adds weight.
bool is_swap_stable(const SubgraphProblem& problem, uint32_t k, CommonSubgraph subgraph,
                    Budget& budget);

}  // namespace generalize
