// The rectangular assignment problem: give each row its own column, for the largest total weight.
#pragma once

#include <cstdint>

#include "base/budget.h"
#include "base/containers/array.h"

namespace generalize {

constexpr uint32_t kUnassigned = UINT32_MAX;

// With uint16_t a vector instruction handles 16 columns; with uint64_t weights may reach 2^62.
template <class Weight>
constexpr Weight kMaxAssignmentWeight = Weight{1} << (8 * sizeof(Weight) - 2);

// Requires rows <= columns, and rows < 2^16 for uint16_t.
template <class Weight>
struct WeightMatrix {
  WeightMatrix(uint32_t row_count, uint32_t column_count, Budget& budget)
      : rows(row_count), columns(column_count), cells(budget) {
    cells.reserve(cells_for(rows, columns));
  }
  // Appends a row of zeros. Rows come one at a time, so that a huge matrix can be interrupted.
  Weight* add_row() {
    cells.resize(cells.size() + columns);
    return cells.data() + cells.size() - columns;
  }
  const Weight* row(uint32_t index) const { return cells.data() + size_t{index} * columns; }

  uint32_t rows;
  uint32_t columns;
  Array<Weight> cells;
};

// Always row_price[i] + column_price[j] >= weight(i, j), so the sum of all prices bounds the
// optimum. When complete, the sum equals it, and an assignment is optimal exactly when it uses only
// pairs where equality holds, and uses every column whose price is above zero.
template <class Weight>
struct Assignment {
  Unleased<uint32_t> column_of_row;  // kUnassigned for some rows if not complete
  Unleased<Weight> row_price;
  Unleased<Weight> column_price;
  bool complete = false;
};

template <class Weight>
Assignment<Weight> solve_assignment(const WeightMatrix<Weight>& matrix, Budget& budget);

}  // namespace generalize
