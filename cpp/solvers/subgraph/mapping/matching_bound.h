// The matching bound: a common subgraph has no higher degrees than either graph, so many edges of a
// graph with high degrees are lost against one with low degrees, such as a path. mapping_search.h
// defines the words.
#pragma once

#include "solvers/subgraph/mapping/both_graphs.h"

namespace generalize {

// A bound on all answers. Throws LimitReached.
int64_t matching_bound(const BothGraphs& graphs, Budget& budget);

}  // namespace generalize
