// The piece bound: an answer is a set of pieces (connected common subgraphs) that share no vertex.
// If there are few kinds of pieces, as when one graph has small components, they can all be listed,
// and a linear program bounds what can be packed. mapping_search.h defines the words.
#pragma once

#include <optional>

#include "base/containers/array.h"
#include "solvers/subgraph/mapping/partial_mapping.h"

namespace generalize {

class PieceBound {
 public:
  struct Attempt;

  // It gives up if listing the pieces, or pricing them, takes more than about `work`.
  static Attempt compute(const BothGraphs& graphs, Work work, Budget& budget);

  // A bound on all answers.
  int64_t on_all() const { return on_all_; }
  // A bound on the answers that extend `mapping`. It must have no attached edge, so that all that
  // can be added are whole pieces.
  int64_t on_rest(const PartialMapping& mapping) const;

  // Prices are in fixed point, and this stands for a weight of 1.
  static constexpr int64_t kPriceScale = 1 << 20;

 private:
  struct Price {
    uint32_t vertex;
    int64_t amount;
  };
  // A cover is a set of prices under which no piece weighs more than its vertices cost. They are
  // listed in groups, such that the priced vertices of a piece are all in one group.
  using Cover = Lists<Price>;

  void add(Span<uint32_t> group_of_vertex, Span<int64_t> price_of_vertex, Budget& budget);

  Unleased<Cover> covers_;
  int64_t on_all_ = INT64_MAX;
};

struct PieceBound::Attempt {
  std::optional<PieceBound> bound;
  bool needs_more_work = false;  // there is no bound, but a longer attempt may find one
};

}  // namespace generalize
