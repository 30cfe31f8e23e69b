#include "solvers/constraints/table_network.h"

namespace generalize {
namespace {

// Wider sets of neighbours are mostly zeros, and lists of rows are faster.
constexpr size_t kMaxNeighbourWords = 4;
// A shorter table is scanned.
constexpr size_t kIndexFromRows = 8;
// Keeps an index linear in its table.
constexpr size_t kMaxValuesPerRow = 64;

}  // namespace

void TableNetwork::finish(Budget& budget) {
  for (Table& table : tables) {
    budget.poll(table.cells.size() + table.scopes.size());
    if (table.rows() >= kIndexFromRows && table.rows() * kMaxValuesPerRow >= value_count) {
      if (table.arity == 2 && words() <= kMaxNeighbourWords) {
        index_neighbours(table);
      } else if (table.arity > 1) {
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

void TableNetwork::index_neighbours(Table& table) {
  const size_t size = 2 * size_t{value_count} * words();
  lease_.grow(size * sizeof(bits::Word));
  table.neighbours.resize(size);
  for (size_t at = 0; at < table.cells.size(); at += 2) {
    const uint32_t first = table.cells[at];
    const uint32_t second = table.cells[at + 1];
    bits::set(&table.neighbours[first * words()], second);
    bits::set(&table.neighbours[(value_count + second) * words()], first);
  }
}

void TableNetwork::index_rows(Table& table, Budget& budget) {
  const size_t slots = size_t{table.arity} * value_count;
  lease_.grow(bytes_for(slots + table.cells.size(), sizeof(uint32_t)));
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
