// The compatibility graph (also called the association graph, or modular product) has a vertex for
// each pair of a left and a right edge, and joins two pairs if one mapping can match both. A
// mapping can only fail by giving a vertex two images or two vertices one, which takes just two
// pairs. So the cliques are the common subgraphs. common_subgraph.h defines the words.
#pragma once

#include "solvers/clique/bit_graph.h"
#include "solvers/subgraph/model/hypergraph.h"

namespace generalize {

// Vertex i of the result is pairs[i], and has the name i, which it keeps in an induced subgraph.
// `pairs` must be sorted by left edge. Of cliques that differ only by swapping interchangeable
// vertices of one hypergraph, some may be missing, but a heaviest one remains. Throws LimitReached
// once the budget has run out.
BitGraph compatibility_graph(const SubgraphProblem& problem, Span<EdgePair> pairs, Budget& budget);

}  // namespace generalize
