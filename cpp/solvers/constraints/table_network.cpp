#include "solvers/constraints/table_network.h"

#include <stdexcept>

#include "base/containers/polled.h"

namespace generalize {
namespace {

// Wider sets of neighbours are mostly zeros, and lists of rows are faster, unless they are long.
constexpr size_t kMaxNeighbourWords = 4;
// A shorter table is scanned.
constexpr size_t kIndexFromRows = 8;
// Keeps an index linear in its table.
constexpr size_t kMaxValuesPerRow = 64;

}  // namespace

void TableNetwork::finish(Budget& budget) {
  constraints_.clear();
  extent_ = size_t{variable_count} + value_count;
  for (Table& table : tables) {
    budget.poll(table.scopes.size());
    if (table.cells.size() > UINT32_MAX) throw std::length_error("too many matches");
    extent_ += table.cells.size() + table.scopes.size();
    const bool has_index = !table.neighbours.empty() || table.row_offsets.size() > 0;
    if (!has_index && table.arity > 1 && table.rows() >= kIndexFromRows &&
        table.rows() * kMaxValuesPerRow >= value_count) {
      const bool is_dense =
          words() <= kMaxNeighbourWords || table.rows() >= pairs_of(value_count, words());
      if (table.arity == 2 && is_dense) {
        index_neighbours(table, budget);
      } else {
        index_rows(table, budget);
      }
    }
    for (size_t at = 0; at < table.scopes.size(); at += table.arity) {
      constraints_.push_back({&table, table.scopes.data() + at});
    }
  }
  occurrences_ = Lists<Occurrence>::gather(variable_count, budget, [&](auto&& add) {
    for (uint32_t i = 0; i < constraints_.size(); ++i) {
      for (uint32_t column = 0; column < constraints_[i].table->arity; ++column) {
        budget.poll();
        add(constraints_[i].scope[column], Occurrence{i, column});
      }
    }
  });
}

bool TableNetwork::has_row(const Table& table, uint32_t first, uint32_t second,
                           Budget& budget) const {
  assert(table.arity == 2);
  if (!table.neighbours.empty()) return bits::test(&table.neighbours[first * words()], second);
  const auto is_at = [&](size_t at) {
    budget.poll(2);
    return table.cells[at] == first && table.cells[at + 1] == second;
  };
  if (table.row_offsets.size() == 0) {
    for (size_t at = 0; at < table.cells.size(); at += 2) {
      if (is_at(at)) return true;
    }
    return false;
  }
  const Span<uint32_t> from = table.row_offsets[first];
  const Span<uint32_t> to = table.row_offsets[size_t{value_count} + second];
  const Span<uint32_t> rows = from.size() < to.size() ? from : to;
  return std::any_of(rows.begin(), rows.end(), is_at);
}

void TableNetwork::index_neighbours(Table& table, Budget& budget) const {
  table.neighbours.resize(cells_for(value_count, 2 * words()));
  polled_loop(table.rows(), budget, [&](size_t row) {
    const size_t first = table.cells[2 * row];
    const size_t second = table.cells[2 * row + 1];
    bits::set(&table.neighbours[first * words()], second);
    bits::set(&table.neighbours[(value_count + second) * words()], first);
  });
}

void TableNetwork::index_rows(Table& table, Budget& budget) const {
  const size_t slots = cells_for(table.arity, value_count);
  table.row_offsets = Lists<uint32_t>::gather(slots, budget, [&](auto&& add) {
    for (uint32_t row = 0; row < table.cells.size(); row += table.arity) {
      budget.poll(4 * size_t{table.arity});
      for (size_t column = 0; column < table.arity; ++column) {
        add(column * value_count + table.cells[row + column], row);
      }
    }
  });
}

}  // namespace generalize
