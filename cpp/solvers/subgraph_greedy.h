// A first common subgraph, grown edge by edge in about linear time.
#pragma once

#include "solvers/hypergraph.h"

namespace generalize {

// No pair can be added to the result, unless the budget ran out.
CommonSubgraph grow_common_subgraph(const SubgraphProblem& problem, Budget& budget);

}  // namespace generalize
