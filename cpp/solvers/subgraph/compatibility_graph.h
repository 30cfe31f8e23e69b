// The compatibility graph (also called the association graph, or modular product) has a vertex for
// each pair of edges, and joins two pairs if one mapping can match both. Pairs that are compatible
// two by two are compatible all together, so its cliques are the common subgraphs.
#pragma once

#include "solvers/clique/bit_graph.h"
#include "solvers/subgraph/model/hypergraph.h"

namespace generalize {

// Vertex i of the result is pairs[i], and has the name i. `pairs` must be sorted by left edge. Some
// cliques that are symmetric to others may be missing, but a heaviest one remains. Throws
// LimitReached once the budget has run out.
BitGraph compatibility_graph(const SubgraphProblem& problem, Span<EdgePair> pairs, Budget& budget);

}  // namespace generalize
