// K-swap local search. An exchange drops at most K pairs from an answer, and adds at most K + 1. An
// answer is stable if no exchange makes it heavier. For a fixed K the search takes polynomial time,
// and memory linear in the number of pairs. Every edge must have an end. ../common_subgraph.h
// defines the words.
#pragma once

#include "solvers/subgraph/model/hypergraph.h"

namespace generalize {

// Makes exchanges until `subgraph` is stable. Gives false if the budget runs out first.
bool swap_until_stable(const SubgraphProblem& problem, uint32_t k, CommonSubgraph& subgraph,
                       Budget& budget);

// It also gives false if the budget runs out.
bool is_swap_stable(const SubgraphProblem& problem, uint32_t k, CommonSubgraph subgraph,
                    Budget& budget);

}  // namespace generalize
