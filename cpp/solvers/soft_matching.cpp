#include "solvers/soft_matching.h"

#include <algorithm>

#include "solvers/fast_math.h"

namespace generalize {
namespace {

constexpr float kUnbounded = -1e20F;

}  // namespace

SoftMatching::SoftMatching(Budget& budget)
    : budget_(budget),
      sides_{Side(budget), Side(budget)},
      weights_(budget),
      sharpness_(budget),
      log_shares_(budget),
      shares_(budget),
      sums_(budget),
      slopes_(budget) {}

void SoftMatching::reset(std::array<size_t, 2> sizes) {
  for (size_t side = 0; side < 2; ++side) {
    sides_[side].ends.clear();
    sides_[side].potentials.assign(sizes[side], 0);
    sides_[side].floors.assign(sizes[side], 0);
    sides_[side].duals.resize(sizes[side]);
  }
  sums_.resize(std::max(sizes[0], sizes[1]));
  slopes_.resize(sums_.size());
  weights_.clear();
  sharpness_.clear();
  has_soft_edges_ = false;
  is_fresh_ = true;
}

void SoftMatching::add_edge(Ends ends, float softness) {
  for (size_t side = 0; side < 2; ++side) sides_[side].ends.push_back(ends[side]);
  weights_.push_back(0);
  sharpness_.push_back(1 / softness);
  has_soft_edges_ |= softness > 1;
}

void SoftMatching::require(size_t side, uint32_t vertex) {
  sides_[side].floors[vertex] = kUnbounded;
}

// Potentials that come from another graph may be too far off for shares to show by how much.
void SoftMatching::cover_heaviest_edges() {
  Side& left = sides_[0];
  std::copy(left.floors.begin(), left.floors.end(), left.potentials.begin());
  fast::each_apart(weights_.size(), budget_, [&](size_t e) {
    float& potential = left.potentials[left.ends[e]];
    potential = std::max(potential, weights_[e] - sides_[1].potentials[sides_[1].ends[e]]);
  });
}

void SoftMatching::balance(float temperature) {
  const size_t edges = weights_.size();
  if (std::exchange(is_fresh_, false)) {
    log_shares_.resize(edges);
    shares_.resize(edges);
    cover_heaviest_edges();
  }
  float* logs = log_shares_.data();
  fast::each(edges, budget_,
             [logs, weights = weights_.data(), sharpness = sharpness_.data(),
              left = sides_[0].ends.data(), right = sides_[1].ends.data(), at_left = potentials(0),
              at_right = potentials(1), coldness = 1 / temperature](size_t e) {
               logs[e] =
                   (weights[e] - at_left[left[e]] - at_right[right[e]]) * sharpness[e] * coldness;
             });
  const auto exponentiate = [&] {
    fast::each(edges, budget_,
               [logs, shares = shares_.data()](size_t e) { shares[e] = fast::exp2(logs[e]); });
  };
  for (Side& side : sides_) {
    exponentiate();
    balance_side(side, temperature);
  }
  exponentiate();
}

// Exact where no edge is soft, and otherwise one step of Newton's method.
void SoftMatching::balance_side(Side& side, float temperature) {
  constexpr float kTiny = 1e-30F;
  const size_t edges = weights_.size();
  const size_t vertices = side.potentials.size();
  const uint32_t* ends = side.ends.data();
  const float* shares = shares_.data();
  const float* sharpness = sharpness_.data();
  float* sums = sums_.data();
  float* slopes = slopes_.data();
  std::fill_n(sums, vertices, kTiny);
  fast::each_apart(edges, budget_, [=](size_t e) { sums[ends[e]] += shares[e]; });
  if (has_soft_edges_) {
    std::fill_n(slopes, vertices, kTiny);
    fast::each_apart(edges, budget_,
                     [=](size_t e) { slopes[ends[e]] += shares[e] * sharpness[e]; });
  } else {
    std::copy_n(sums, vertices, slopes);
  }
  fast::each(vertices, budget_,
             [=, potentials = side.potentials.data(), floors = side.floors.data()](size_t v) {
               const float excess = fast::log2(sums[v]);
               // Far under 1, the edges that will fill the vertex may be sharper than these.
               const float near = fast::positive(excess + 1) - 1;
               const float rise = near * sums[v] / slopes[v] + (excess - near);
               const float moved = potentials[v] + temperature * rise;
               const float potential = moved + fast::positive(floors[v] - moved);
               sums[v] = (potential - potentials[v]) / temperature;
               potentials[v] = potential;
             });
  fast::each(edges, budget_,
             [=, logs = log_shares_.data()](size_t e) { logs[e] -= sums[ends[e]] * sharpness[e]; });
}

// Each side in turn takes the lowest duals that cover every edge.
int64_t SoftMatching::bound(const int64_t* weights, float unit, float highest) {
  Side& right = sides_[1];
  for (size_t v = 0; v < right.duals.size(); ++v) {
    const float lowest = right.floors[v] < 0 ? -highest : 0;
    right.duals[v] =
        static_cast<int64_t>(std::min(highest, std::max(lowest, unit * right.potentials[v])));
  }
  int64_t total = 0;
  for (size_t side = 0; side < 2; ++side) {
    Side& own = sides_[side];
    const Side& other = sides_[1 - side];
    for (size_t v = 0; v < own.duals.size(); ++v) own.duals[v] = own.floors[v] < 0 ? INT64_MIN : 0;
    fast::each_apart(weights_.size(), budget_,
                     [weights, duals = own.duals.data(), ends = own.ends.data(),
                      far_duals = other.duals.data(), far_ends = other.ends.data()](size_t e) {
                       duals[ends[e]] =
                           std::max(duals[ends[e]], weights[e] - far_duals[far_ends[e]]);
                     });
    for (const int64_t dual : own.duals) {
      assert(dual != INT64_MIN);
      if (dual > 0 && total > kNoBound - dual) return kNoBound;
      total += dual;
    }
  }
  return total;
}

}  // namespace generalize
