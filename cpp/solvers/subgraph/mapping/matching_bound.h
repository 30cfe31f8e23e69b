// A bound for graphs of which one has low degrees, as a path has.
#pragma once

#include "solvers/subgraph/mapping/graph_pair.h"

namespace generalize {

int64_t matching_bound(const GraphPair& graphs, Budget& budget);

}  // namespace generalize
