// Belief propagation for a random matching of a bipartite graph, in which a matching is as likely
// as the product of the odds of its edges. Exact on a forest, and an estimate otherwise.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "base/containers/array.h"
#include "base/containers/polled.h"

namespace generalize {

class MatchingBeliefs {
 public:
  using Ends = std::array<uint32_t, 2>;

  explicit MatchingBeliefs(Budget& budget) : budget_(budget), edges_(budget), totals_(budget) {}

  // Forgets the edges. `sizes` counts the vertices of each side; `edges` will be added.
  void reset(std::array<size_t, 2> sizes, size_t edges) {
    edges_.clear();
    edges_.reserve(edges);
    totals_.resize(std::max(sizes[0], sizes[1]));
  }
  void add_edge(Ends ends) { edges_.push_back({ends, 0, {1, 1}}); }
  void set_odds(size_t edge, double odds) { edges_[edge].odds = odds; }

  // One round of messages.
  void update() {
    for (size_t side = 0; side < 2; ++side) {
      std::fill(totals_.begin(), totals_.end(), 1);
      const auto claim = [side](const Edge& edge) { return edge.odds * edge.free[1 - side]; };
      polled_loop(edges_.size(), budget_,
                  [&](size_t i) { totals_[edges_[i].ends[side]] += claim(edges_[i]); });
      polled_loop(edges_.size(), budget_, [&](size_t i) {
        Edge& edge = edges_[i];
        const double total = totals_[edge.ends[side]];
        edge.free[side] = 1 / std::max(total - claim(edge), 1 + kPrecision * total);
      });
    }
  }

  // The chance that the other edges leave both ends of this one free.
  double vacancy(size_t edge) const { return edges_[edge].free[0] * edges_[edge].free[1]; }
  double chance(size_t edge) const {
    const double odds = edges_[edge].odds * vacancy(edge);
    return odds / (1 + odds);
  }

 private:
  // What is left of a total, once a term is taken out, is not known more finely than this.
  static constexpr double kPrecision = 1e-10;

  struct Edge {
    Ends ends;
    double odds;
    std::array<double, 2> free;
  };

  Budget& budget_;
  Array<Edge> edges_;
  Array<double> totals_;
};

}  // namespace generalize
