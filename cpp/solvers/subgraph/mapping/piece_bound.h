// A bound for graphs whose connected common subgraphs are few, as when one has small components.
#pragma once

#include <optional>
#include <vector>

#include "solvers/subgraph/mapping/partial_match.h"

namespace generalize {

class PieceBound {
 public:
  // Gives nullopt if `effort`, in steps of the search, is too little.
  static std::optional<PieceBound> compute(const GraphPair& graphs, uint64_t effort,
                                           Budget& budget);

  int64_t on_all() const { return total_ / kPriceScale; }
  // On the answers that extend a match with no attached edge.
  int64_t on_rest(const PartialMatch& match) const;

  // The price of a unit of weight.
  static constexpr int64_t kPriceScale = 1 << 20;

 private:
  std::vector<int64_t> prices_;  // of each vertex
  int64_t total_ = 0;
};

}  // namespace generalize
