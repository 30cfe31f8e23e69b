// The order in which the search over mappings decides the edges of one graph.
#pragma once

#include "solvers/subgraph/model/hypergraph.h"

namespace generalize {

// The first form of each edge of `graph`.
Array<uint32_t> edge_order(const Hypergraph& graph, Budget& budget);

}  // namespace generalize
