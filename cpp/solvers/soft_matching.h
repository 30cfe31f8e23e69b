// The heaviest matching of a bipartite graph, smoothed by entropy (Sinkhorn's matrix scaling).
//
// Each vertex has a potential, and an edge has the share
//
//   2 ^ ((weight - potentials of its ends) / (temperature · softness)).
//
// Balancing moves the potentials so that the shares at a vertex add up to at most 1. As the
// temperature falls, the shares approach a heaviest matching and the potentials an optimal dual
// solution. bound() makes any potentials a feasible dual solution in integers, so it is exact
// however far they are from that.
#pragma once

#include <array>
#include <cstdint>

#include "base/containers/array.h"

namespace generalize {

class SoftMatching {
 public:
  using Ends = std::array<uint32_t, 2>;
  // What bound() gives in place of a larger sum.
  static constexpr int64_t kNoBound = int64_t{3} << 61;

  explicit SoftMatching(Budget& budget);

  // Forgets the edges. `sizes` counts the vertices of each side, whose potentials become 0.
  void reset(std::array<size_t, 2> sizes);
  // Edges are numbered in this order. A softer one, above 1, reacts less to a change of weight.
  void add_edge(Ends ends, float softness = 1);
  // Only matchings that hold this vertex count. It must have an edge.
  void require(size_t side, uint32_t vertex);

  float* weights() { return weights_.data(); }
  float* potentials(size_t side) { return sides_[side].potentials.data(); }
  const float* potentials(size_t side) const { return sides_[side].potentials.data(); }

  // Once for each side.
  void balance(float temperature);
  const float* shares() const { return shares_.data(); }
  const float* log_shares() const { return log_shares_.data(); }

  // No matching is heavier. These weights are in fixed point, `unit` for a weight of 1, and
  // potentials count for at most `highest`.
  int64_t bound(const int64_t* weights, float unit, float highest);
  // By how much at least a matching that holds the edge stays under that bound.
  int64_t reduced_cost(size_t edge, int64_t weight) const {
    return sides_[0].duals[sides_[0].ends[edge]] - weight + sides_[1].duals[sides_[1].ends[edge]];
  }

 private:
  struct Side {
    explicit Side(Budget& budget)
        : ends(budget), potentials(budget), floors(budget), duals(budget) {}

    Array<uint32_t> ends;  // of each edge
    Array<float> potentials;
    Array<float> floors;  // of the potentials: 0, unless the vertex is required
    Array<int64_t> duals;
  };

  void cover_heaviest_edges();
  void balance_side(Side& side, float temperature);

  Budget& budget_;
  std::array<Side, 2> sides_;
  Array<float> weights_;
  Array<float> sharpness_;
  Array<float> log_shares_;
  Array<float> shares_;
  Array<float> sums_;
  Array<float> slopes_;
  bool has_soft_edges_ = false;
  bool is_fresh_ = true;
};

}  // namespace generalize
