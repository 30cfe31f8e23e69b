// Shortest augmenting paths. Prices are never negative, the two at an edge add up to its weight or
// more, and whoever is single has price zero: so the sum of the prices is the optimum.
#include "solvers/sparse_matching.h"

#include <algorithm>

namespace generalize {

void SparseMatching::reset(uint32_t columns, size_t edges) {
  rows_.clear();
  heads_.clear();
  weights_.clear();
  heads_.reserve(edges);
  weights_.reserve(edges);
  columns_.resize(columns);
  reached_.resize(columns);
}

void SparseMatching::add_edge(uint32_t row, uint32_t column, int64_t weight) {
  const auto edge = static_cast<uint32_t>(heads_.size());
  if (rows_.empty() || rows_.back().name != row) rows_.push_back({row, edge, edge, kNone, 0});
  ++rows_.back().end;
  heads_.push_back(column);
  weights_.push_back(weight);
}

int64_t SparseMatching::solve() {
  std::fill(columns_.begin(), columns_.end(), Column{});
  for (uint32_t index = 0; index < rows_.size(); ++index) {
    Row& row = rows_[index];
    budget_.poll(row.end - row.first);
    int64_t heaviest = 0;
    uint32_t best = kNone;
    for (uint32_t edge = row.first; edge < row.end; ++edge) {
      best = weights_[edge] > heaviest ? edge : best;
      heaviest = std::max(heaviest, weights_[edge]);
    }
    row.price = heaviest;
    row.chosen = best != kNone && columns_[heads_[best]].owner == kNone ? best : kNone;
    if (row.chosen != kNone) columns_[heads_[best]].owner = index;
  }
  for (uint32_t index = 0; index < rows_.size(); ++index) {
    if (rows_[index].chosen == kNone && rows_[index].price > 0) augment(index);
  }
  int64_t total = 0;
  for_each_chosen([&](uint32_t edge) { total += weights_[edge]; });
  return total;
}

// A path ends at a free column, or at a row whose price has fallen to zero and that goes single.
void SparseMatching::augment(uint32_t start) {
  size_t settled = 0;
  size_t count = 0;
  int64_t shortest = kFar;
  uint32_t last_row = kNone;
  uint32_t last_edge = kNone;
  int64_t distance = 0;
  for (uint32_t index = start;;) {
    const Row& row = rows_[index];
    budget_.poll(2 * (row.end - row.first + count - settled));
    if (row.price < shortest - distance) {
      shortest = distance + row.price;
      last_row = index;
      last_edge = kNone;
    }
    for (uint32_t edge = row.first; edge < row.end; ++edge) {
      Column& column = columns_[heads_[edge]];
      const int64_t rise = row.price - weights_[edge];
      if (rise >= std::min(shortest, column.distance) - distance - column.price) continue;
      const int64_t length = distance + (rise + column.price);
      if (column.owner == kNone) {
        shortest = length;
        last_row = index;
        last_edge = edge;
        continue;
      }
      if (column.distance == kFar) reached_[count++] = heads_[edge];
      column.distance = length;
      column.from_row = index;
      column.from_edge = edge;
    }
    size_t nearest = count;
    distance = shortest;
    for (size_t i = settled; i < count; ++i) {
      nearest = columns_[reached_[i]].distance < distance ? i : nearest;
      distance = std::min(distance, columns_[reached_[i]].distance);
    }
    if (nearest == count) break;
    std::swap(reached_[settled], reached_[nearest]);
    index = columns_[reached_[settled++]].owner;
  }

  rows_[start].price -= shortest;
  for (size_t i = 0; i < count; ++i) {
    Column& column = columns_[reached_[i]];
    const int64_t change = i < settled ? shortest - column.distance : 0;
    column.price += change;
    rows_[column.owner].price -= change;
    column.distance = kFar;
  }
  for (;;) {
    const uint32_t released = std::exchange(rows_[last_row].chosen, last_edge);
    if (last_edge != kNone) columns_[heads_[last_edge]].owner = last_row;
    if (released == kNone) return;
    last_row = columns_[heads_[released]].from_row;
    last_edge = columns_[heads_[released]].from_edge;
  }
}

}  // namespace generalize
