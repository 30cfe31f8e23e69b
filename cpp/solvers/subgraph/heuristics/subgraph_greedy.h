// The greedy mapping: a first answer, grown edge by edge in about linear time. ../common_subgraph.h
// defines the words.
#pragma once

#include "base/random.h"
#include "solvers/subgraph/model/hypergraph.h"

namespace generalize {

// No pair can be added to the result, unless the budget ran out. With `random`, noise is added to
// its scores, so that repeated calls give different answers.
CommonSubgraph grow_common_subgraph(const SubgraphProblem& problem, Budget& budget,
                                    Random* random = nullptr);

}  // namespace generalize
