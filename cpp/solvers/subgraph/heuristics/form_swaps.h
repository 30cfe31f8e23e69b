// K-swap where edges have forms. A pair is then a left edge with a right one in any of its forms,
// so an exchange may turn the pairs that it keeps to other forms, and those do not count towards K.
// swap_until_stable() does not look for such exchanges.
#pragma once

#include "solvers/subgraph/model/hypergraph.h"

namespace generalize {

// Both throw LimitReached. To find forms that agree is a search, which can take exponential time.

// Turns the pairs so that they agree on one mapping. False if they can't.
bool choose_forms(const SubgraphProblem& problem, CommonSubgraph& subgraph, Budget& budget);

// Makes one exchange that adds weight, drops at most `k` pairs and adds at most k + 1. False if
// there is none.
bool swap_and_turn(const SubgraphProblem& problem, uint32_t k, CommonSubgraph& subgraph,
                   Budget& budget);

}  // namespace generalize
