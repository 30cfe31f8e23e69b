#include "solvers/soft_matching.h"

#include <algorithm>

#include "base/polled.h"

namespace generalize {
namespace {

// What is left of a total, once a term is taken out, is not known more finely than this.
constexpr double kPrecision = 1e-10;

}  // namespace

void SoftMatching::reset(std::array<size_t, 2> sizes, size_t edges) {
  edges_.clear();
  edges_.reserve(edges);
  for (size_t side = 0; side < 2; ++side) totals_[side].resize(sizes[side]);
}

void SoftMatching::update(Budget& budget) {
  for (size_t side = 0; side < 2; ++side) {
    std::vector<double>& totals = totals_[side];
    std::fill(totals.begin(), totals.end(), 1);
    const auto claim = [side](const Edge& edge) { return edge.odds * edge.free[1 - side]; };
    polled_loop(edges_.size(), budget,
                [&](size_t i) { totals[edges_[i].ends[side]] += claim(edges_[i]); });
    polled_loop(edges_.size(), budget, [&](size_t i) {
      Edge& edge = edges_[i];
      const double total = totals[edge.ends[side]];
      edge.free[side] = 1 / std::max(total - claim(edge), 1 + kPrecision * total);
    });
  }
}

}  // namespace generalize
