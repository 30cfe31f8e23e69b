// The graph in which a clique is a common subgraph.
#pragma once

#include "solvers/clique/bit_graph.h"
#include "solvers/subgraph/model/hypergraph.h"

namespace generalize {

// Vertex i is pairs[i], and has the name i. The pairs are sorted by left edge. Where vertices of
// the problem are interchangeable, edges are left out so that of several equivalent cliques fewer
// remain. Throws LimitReached once the budget has run out.
BitGraph compatibility_graph(const SubgraphProblem& problem, Span<EdgePair> pairs, Budget& budget);

}  // namespace generalize
