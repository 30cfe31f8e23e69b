// The heaviest matching of a sparse bipartite graph. Unlike in an assignment, any row may stay
// single.
#pragma once

#include <cstdint>

#include "base/budget.h"
#include "base/containers/array.h"

namespace generalize {

class SparseMatching {
 public:
  static constexpr uint32_t kNone = UINT32_MAX;

  explicit SparseMatching(Budget& budget)
      : budget_(budget),
        rows_(budget),
        columns_(budget),
        heads_(budget),
        weights_(budget),
        reached_(budget) {}

  // With room for `edges`, add_edge() never has to copy.
  void reset(uint32_t columns, size_t edges = 0);
  // Edges are numbered in the order given. Those of one row must come together.
  void add_edge(uint32_t row, uint32_t column, int64_t weight = 0);

  // Gives the total weight, which must not pass 2^62.
  int64_t solve();
  // An optimal dual solution. Rows are counted in the order given.
  int64_t row_price(uint32_t index) const { return rows_[index].price; }
  int64_t column_price(uint32_t column) const { return columns_[column].price; }

  template <class Visit>
  void for_each_chosen(Visit&& visit) const {
    for (const Row& row : rows_) {
      if (row.chosen != kNone) visit(row.chosen);
    }
  }

 private:
  static constexpr int64_t kFar = INT64_MAX;

  struct Row {
    uint32_t name;
    uint32_t first;
    uint32_t end;
    uint32_t chosen;
    int64_t price;
  };
  struct Column {
    int64_t price = 0;
    int64_t distance = kFar;
    uint32_t owner = kNone;
    uint32_t from_row = kNone;
    uint32_t from_edge = kNone;
  };

  void augment(uint32_t start);

  Budget& budget_;
  Array<Row> rows_;
  Array<Column> columns_;
  Array<uint32_t> heads_;
  Array<int64_t> weights_;
  Array<uint32_t> reached_;
};

}  // namespace generalize
