// The cycle bound: a graph loses edges if it has cycles that the other graph lacks. A tree has none
// at all, and a grid has none of odd length. Each label is taken alone, with its edges as arcs
// between their first two ends. cycle_bound.cpp has the two arguments: one counts independent
// cycles, and one compares the gcd of their lengths. ../common_subgraph.h defines the words.
#pragma once

#include "solvers/subgraph/mapping/both_graphs.h"

namespace generalize {

// No answer weighs more than this. It looks at the whole graphs, and not at a node of the search.
int64_t cycle_bound(const BothGraphs& graphs, Budget& budget);

}  // namespace generalize
