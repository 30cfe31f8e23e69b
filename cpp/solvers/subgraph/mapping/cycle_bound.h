// A bound for graphs of which one lacks the cycles of the other, as a tree or a grid does.
#pragma once

#include "solvers/subgraph/mapping/graph_pair.h"

namespace generalize {

int64_t cycle_bound(const GraphPair& graphs, Budget& budget);

}  // namespace generalize
