// Shortest augmenting paths, after Jonker and Volgenant. A free column always has price zero, so no
// price or path length exceeds the largest weight, and three of them fit in an unsigned Weight.
// The inner loop has no branches, which lets the compiler vectorize it.
#include "solvers/assignment.h"

#include <algorithm>
#include <limits>

namespace generalize {
namespace {

template <class Weight>
class Augmenter {
 public:
  Augmenter(const WeightMatrix<Weight>& matrix, Budget& budget)
      : matrix_(matrix),
        budget_(budget),
        columns_(matrix.columns),
        row_of_column_(columns_, kUnassigned),
        lanes_(4 * size_t{columns_}),
        distance_(lanes_.data()),
        from_row_(distance_ + columns_),
        settled_(from_row_ + columns_),
        taken_(settled_ + columns_) {
    result_.column_of_row.assign(matrix.rows, kUnassigned);
    result_.row_price.assign(matrix.rows, 0);
    result_.column_price.assign(columns_, 0);
  }

  Assignment<Weight> solve() {
    for (uint32_t row = 0; row < matrix_.rows; ++row) take_best_column_if_free(row);
    result_.complete = true;
    for (uint32_t row = 0; row < matrix_.rows && result_.complete; ++row) {
      if (result_.column_of_row[row] == kUnassigned) result_.complete = augment(row);
    }
    return std::move(result_);
  }

 private:
  static constexpr Weight kFar = std::numeric_limits<Weight>::max();

  struct Nearest {
    Weight any;
    Weight free;
  };

  // The first column j with (values[j] | masks[j]) == wanted, or columns_.
  uint32_t find(const Weight* values, const Weight* masks, Weight wanted) const {
    constexpr uint32_t kBlock = 32;
    uint32_t j = 0;
    for (; j + kBlock <= columns_; j += kBlock) {
      const Weight* value = values + j;
      const Weight* mask = masks + j;
      Weight hits = 0;
      for (size_t k = 0; k < kBlock; ++k) hits += (value[k] | mask[k]) == wanted ? 1 : 0;
      if (hits != 0) break;
    }
    while (j < columns_ && (values[j] | masks[j]) != wanted) ++j;
    return j;
  }

  void take_best_column_if_free(uint32_t row) {
    budget_.poll(columns_ / 4);
    const Weight* weights = matrix_.row(row);
    Weight best = 0;
    for (size_t j = 0; j < columns_; ++j) best = std::max(best, weights[j]);
    result_.row_price[row] = best;
    const uint32_t column = find(weights, taken_, best);
    if (column < columns_) assign(row, column);
  }

  void assign(uint32_t row, uint32_t column) {
    result_.column_of_row[row] = column;
    row_of_column_[column] = row;
    taken_[column] = kFar;
  }

  static Nearest relax(size_t columns, Weight base, Weight row, const Weight* __restrict weights,
                       const Weight* __restrict prices, const Weight* __restrict settled,
                       const Weight* __restrict taken, Weight* __restrict distance,
                       Weight* __restrict from_row) {
    Weight any = kFar;
    Weight free = kFar;
    for (size_t j = 0; j < columns; ++j) {
      const auto length = static_cast<Weight>(base + prices[j] - weights[j]);
      const Weight known = distance[j];
      const Weight via = from_row[j];
      const Weight shortest = length < known ? length : known;
      from_row[j] = length < known ? row : via;
      distance[j] = shortest;
      any = std::min(any, static_cast<Weight>(shortest | settled[j]));
      free = std::min(free, static_cast<Weight>(shortest | taken[j]));
    }
    return {any, free};
  }

  bool augment(uint32_t start) {
    std::fill_n(distance_, columns_, kFar);
    std::fill_n(settled_, columns_, 0);
    settled_columns_.clear();
    uint32_t row = start;
    Weight reached = 0;
    for (;;) {
      if (!budget_.step(16 + columns_ / 4)) return false;
      const Nearest nearest = relax(
          columns_, static_cast<Weight>(reached + result_.row_price[row]), static_cast<Weight>(row),
          matrix_.row(row), result_.column_price.data(), settled_, taken_, distance_, from_row_);
      reached = nearest.any;
      // Small weights tie often, and a free column among the nearest ends the search.
      if (nearest.free == reached) break;
      const uint32_t column = find(distance_, settled_, reached);
      settled_[column] = kFar;
      settled_columns_.push_back(column);
      row = row_of_column_[column];
    }
    result_.row_price[start] -= reached;
    for (const uint32_t column : settled_columns_) {
      const auto change = static_cast<Weight>(reached - distance_[column]);
      result_.column_price[column] += change;
      result_.row_price[row_of_column_[column]] -= change;
    }
    for (uint32_t column = find(distance_, taken_, reached); column != kUnassigned;) {
      const auto owner = static_cast<uint32_t>(from_row_[column]);
      const uint32_t released = result_.column_of_row[owner];
      assign(owner, column);
      column = released;
    }
    return true;
  }

  const WeightMatrix<Weight>& matrix_;
  Budget& budget_;
  const uint32_t columns_;
  Assignment<Weight> result_;
  Unleased<uint32_t> row_of_column_;
  Unleased<uint32_t> settled_columns_;
  Unleased<Weight> lanes_;
  Weight* distance_;
  Weight* from_row_;
  Weight* settled_;  // all ones or zero, like taken_
  Weight* taken_;
};

}  // namespace

template <class Weight>
Assignment<Weight> solve_assignment(const WeightMatrix<Weight>& matrix, Budget& budget) {
  Augmenter<Weight> augmenter(matrix, budget);
  return dispatch(budget.isa(), [&] { return augmenter.solve(); });
}

template Assignment<uint16_t> solve_assignment(const WeightMatrix<uint16_t>&, Budget&);
template Assignment<uint64_t> solve_assignment(const WeightMatrix<uint64_t>&, Budget&);

}  // namespace generalize
