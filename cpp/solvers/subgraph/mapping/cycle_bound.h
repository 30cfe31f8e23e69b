// The cycle bound: a graph loses edges if it has cycles that the other graph lacks. A tree has none
// at all, and a grid has none of odd length.
#pragma once

#include "solvers/subgraph/mapping/both_graphs.h"

namespace generalize {

// A bound on all answers.
int64_t cycle_bound(const BothGraphs& graphs, Budget& budget);

}  // namespace generalize
