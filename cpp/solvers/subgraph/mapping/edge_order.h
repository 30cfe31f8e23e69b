// The order in which the mapping search decides the edges of one graph. mapping_search.h defines
// the words.
#pragma once

#include "solvers/subgraph/model/hypergraph.h"

namespace generalize {

// Lists each edge of `graph` once, by its first form.
Array<uint32_t> edge_order(const Hypergraph& graph, Budget& budget);

}  // namespace generalize
