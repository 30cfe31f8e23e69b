// Heaviest chains of pairs of literals. A chain is an alignment of two sequences: each of its pairs
// lies after the one before in both. This is the sparse dynamic programming of Hunt and Szymanski,
// with a Fenwick tree of prefix maxima.
#pragma once

#include <tuple>

#include "algorithms/problem/problem.h"
#include "base/containers/lists.h"

namespace generalize::ordered {

// Compared by `first`, and then by `second`.
struct Gain {
  Value first = 0;
  Value second = 0;

  Gain operator+(Gain other) const {
    return {add_values(first, other.first), add_values(second, other.second)};
  }
  bool operator<(Gain other) const {
    return std::tie(first, second) < std::tie(other.first, other.second);
  }
};

// A pair that a chain may hold. In a list of links, `left` ascends and then `right` descends, so
// that a sweep in either direction never chains two links of one left literal.
struct Link {
  Match match;
  Gain gain;  // with a `first` of 0, the link is in no chain
};

class Chains {
 public:
  static constexpr uint32_t kNone = UINT32_MAX;

  // `width` is the length of the right sequence.
  Chains(size_t width, Budget& budget)
      : width_(width), budget_(budget), tree_(budget), totals_(budget), previous_(budget) {}

  // Finds the heaviest chain that ends at each link or, `backwards`, starts at it. Gives the link
  // at which the heaviest of all does, or kNone.
  uint32_t sweep(Span<Link> links, bool backwards = false);
  Gain total(uint32_t link) const { return link == kNone ? Gain{} : totals_[link]; }
  uint32_t previous(uint32_t link) const { return previous_[link]; }

 private:
  uint32_t heaviest_within(size_t rank) const;

  size_t width_;
  Budget& budget_;
  Array<uint32_t> tree_;
  Array<Gain> totals_;
  Array<uint32_t> previous_;
};

// The links that are in some heaviest chain. The totals that such chains have between their links
// are the stages 0 to `last_stage`, and a link's gain.first is the number of stages that it spans.
// So a chain of these links is a heaviest one exactly when it spans all stages.
struct BestChains {
  BestChains(Span<Link> given, size_t width, Budget& budget);

  Array<Link> links;
  Value last_stage = 0;
  Pairing example;  // one heaviest chain
};

}  // namespace generalize::ordered
