// A bound for graphs whose connected common subgraphs are few, as when one has small components.
#pragma once

#include <optional>

#include "base/containers/array.h"
#include "solvers/subgraph/mapping/partial_match.h"

namespace generalize {

class PieceBound {
 public:
  // Gives nullopt if `effort`, in steps of the search, is too little.
  static std::optional<PieceBound> compute(const GraphPair& graphs, uint64_t effort,
                                           Budget& budget);

  int64_t on_all() const { return on_all_; }
  // On the answers that extend a match with no attached edge.
  int64_t on_rest(const PartialMatch& match) const;

  // The price of a unit of weight.
  static constexpr int64_t kPriceScale = 1 << 20;

 private:
  struct Price {
    uint32_t vertex;
    int64_t amount;
  };
  // Prices that cover every piece, in groups of vertices that no piece straddles.
  using Cover = Lists<Price>;

  void add(Span<uint32_t> group_of_vertex, Span<int64_t> price_of_vertex, Budget& budget);

  Array<Cover> covers_;
  int64_t on_all_ = INT64_MAX;
};

}  // namespace generalize
