// The candidate pairs of edges of a SubgraphProblem, and the graph in which a clique is a common
// subgraph.
#pragma once

#include <vector>

#include "solvers/clique/bit_graph.h"
#include "solvers/subgraph/hypergraph.h"

namespace generalize {

// A left and a right vertex that some candidate maps to each other.
struct Link {
  uint32_t left;
  uint32_t right;
};

struct Candidates {
  // `chosen` is sorted by left edge.
  Candidates(const SubgraphProblem& problem, std::vector<EdgePair> chosen, Budget& budget);

  // What the constructor leases.
  static size_t bytes(const SubgraphProblem& problem, const std::vector<EdgePair>& chosen);

  Lease lease;
  std::vector<EdgePair> pairs;
  std::vector<Link> links;
  Lists<uint32_t> links_of_pair;
  Lists<uint32_t> pairs_of_link;
};

// Vertex i is candidates.pairs[i], and has the name i. Where vertices of the problem are
// interchangeable, edges are left out so that of several equivalent cliques fewer remain.
// Like Candidates, it throws LimitReached once the budget has run out.
BitGraph compatibility_graph(const SubgraphProblem& problem, const Candidates& candidates,
                             Budget& budget);

}  // namespace generalize
