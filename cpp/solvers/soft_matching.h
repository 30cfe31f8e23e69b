// Belief propagation for a random matching of a bipartite graph, in which a matching is as likely
// as the product of the odds of its edges. Exact on a forest, and an estimate otherwise.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "base/budget.h"

namespace generalize {

class SoftMatching {
 public:
  using Ends = std::array<uint32_t, 2>;

  // Forgets the edges. `sizes` counts the vertices of each side; `edges` will be added.
  void reset(std::array<size_t, 2> sizes, size_t edges);
  void add_edge(Ends ends) { edges_.push_back({ends, 0, {1, 1}}); }
  void set_odds(size_t edge, double odds) { edges_[edge].odds = odds; }

  // One round of messages.
  void update(Budget& budget);
  // The chance that the other edges leave both ends of this one free.
  double vacancy(size_t edge) const { return edges_[edge].free[0] * edges_[edge].free[1]; }
  double chance(size_t edge) const {
    const double odds = edges_[edge].odds * vacancy(edge);
    return odds / (1 + odds);
  }

 private:
  struct Edge {
    Ends ends;
    double odds;
    std::array<double, 2> free;
  };

  std::vector<Edge> edges_;
  std::array<std::vector<double>, 2> totals_;
};

}  // namespace generalize
