// Colour refinement, or the 1-dimensional Weisfeiler-Leman algorithm, with Hopcroft's trick.
//
// Each cell serves once as a splitter: vertices that have different numbers of arcs of one kind
// into it are parted. Of the two parts of a cell, only the smaller becomes a new cell and so a
// splitter, since the counts into the larger follow from those into the whole. So a vertex is in
// O(log n) splitters. Counts are compared exactly, and never by a hash.
#include "solvers/symmetry/refinement.h"

#include <algorithm>
#include <cassert>

#include "base/containers/polled.h"

namespace generalize {

Refinement::Refinement(const ColouredGraph& graph, Budget& budget)
    : graph_(graph),
      budget_(budget),
      order_(budget, graph.size()),
      place_(budget, graph.size()),
      cell_of_(budget, graph.size()),
      cells_(budget, graph.colour_count()),
      splitters_(budget),
      touched_(budget),
      kinds_(budget),
      kind_ends_(budget, graph.kind_count()),
      reached_(budget),
      counts_(budget, graph.size()) {
  assert(graph.is_closed());
  polled_loop(graph.size(), budget, [&](size_t vertex) { ++cells_[graph.colour(vertex)].end; });
  uint32_t begin = 0;
  polled_loop(cells_.size(), budget, [&](size_t cell) {
    begin += std::exchange(cells_[cell], {begin, begin, begin, 0}).end;
  });
  polled_loop(graph.size(), budget, [&](size_t vertex) {
    cell_of_[vertex] = graph.colour(vertex);
    place_[vertex] = cells_[cell_of_[vertex]].end++;
    order_[place_[vertex]] = static_cast<uint32_t>(vertex);
  });
}

bool Refinement::round() {
  const uint32_t before = cell_count();
  // Cells split in place, so these ranges keep the vertices that they have at the round's start.
  splitters_.clear();
  for (; next_splitter_ < before; ++next_splitter_) splitters_.push_back(cells_[next_splitter_]);
  for (size_t i = 0; i < splitters_.size() && !is_discrete(); ++i)
    split_by_neighbours_in(splitters_[i]);
  return cell_count() > before;
}

void Refinement::separate(Span<uint32_t> vertices) {
  for (const uint32_t vertex : vertices) {
    spend(1);
    if (place_[vertex] >= cells_[cell_of_[vertex]].marked_end) mark(vertex);
  }
  split_marked();
}

void Refinement::undo(uint32_t count) {
  assert(count >= graph_.colour_count() && count <= cell_count());
  for (; cells_.size() > count; cells_.pop_back()) {
    const Cell part = cells_.back();
    Cell& whole = cells_[part.parent];
    assert(part.end == whole.begin || part.begin == whole.end);
    whole.begin = whole.marked_end = std::min(whole.begin, part.begin);
    whole.end = std::max(whole.end, part.end);
    polled_loop(part.end - part.begin, budget_,
                [&](size_t i) { cell_of_[order_[part.begin + i]] = part.parent; });
  }
  next_splitter_ = count;
  trace_ = 0;
}

void Refinement::split_by_neighbours_in(Cell splitter) {
  const auto for_each_neighbour = [&](auto&& visit) {
    for (uint32_t at = splitter.begin; at < splitter.end; ++at) {
      const Span<ColouredGraph::Neighbour> neighbours = graph_.neighbours(order_[at]);
      spend(1 + neighbours.size() / 2);
      for (const ColouredGraph::Neighbour neighbour : neighbours) visit(neighbour);
    }
  };
  kinds_.clear();
  for_each_neighbour([&](ColouredGraph::Neighbour neighbour) {
    if (kind_ends_[neighbour.kind]++ == 0) kinds_.push_back(neighbour.kind);
  });
  polled_sort(kinds_, budget_, [](uint32_t kind) { return kind; });
  uint32_t total = 0;
  for (const uint32_t kind : kinds_) total += std::exchange(kind_ends_[kind], total);
  if (reached_.size() < total) reached_.resize(total);
  for_each_neighbour([&](ColouredGraph::Neighbour neighbour) {
    reached_[kind_ends_[neighbour.kind]++] = neighbour.vertex;
  });
  uint32_t* first = reached_.data();
  for (const uint32_t kind : kinds_) {
    uint32_t* last = reached_.data() + std::exchange(kind_ends_[kind], 0);
    split_by_count(first, last);
    first = last;
  }
}

// Splits off those that are listed at all, then those listed more often than the least, and so on.
void Refinement::split_by_count(uint32_t* first, uint32_t* last) {
  uint32_t* end = first;
  polled_loop(last - first, budget_, [&](size_t i) {
    const uint32_t vertex = first[i];
    if (members(cell_of_[vertex]).size() > 1 && counts_[vertex]++ == 0) *end++ = vertex;
  });
  while (end != first) {
    const size_t count = end - first;
    uint32_t least = UINT32_MAX;
    polled_loop(count, budget_, [&](size_t i) {
      mark(first[i]);
      least = std::min(least, counts_[first[i]]);
    });
    trace_ += least;
    split_marked();
    end = first;
    polled_loop(count, budget_, [&](size_t i) {
      if ((counts_[first[i]] -= least) != 0) *end++ = first[i];
    });
  }
}

void Refinement::mark(uint32_t vertex) {
  Cell& cell = cells_[cell_of_[vertex]];
  assert(place_[vertex] >= cell.marked_end);
  if (cell.marked_end == cell.begin) touched_.push_back(cell_of_[vertex]);
  const uint32_t displaced = order_[cell.marked_end++];
  std::swap(order_[place_[vertex]], order_[place_[displaced]]);
  std::swap(place_[vertex], place_[displaced]);
}

void Refinement::split_marked() {
  constexpr uint64_t kOddMultiplier = 0x9E3779B97F4A7C15ULL;
  polled_sort(touched_, budget_, [](uint32_t cell) { return cell; });
  for (const uint32_t cell : touched_) {
    const auto [begin, middle, end, parent] = cells_[cell];
    trace_ = (trace_ ^ (trace_ >> 29) ^ pair_key(cell, middle)) * kOddMultiplier;
    cells_[cell].marked_end = begin;
    spend(1);
    if (middle == end) continue;
    Cell smaller{begin, begin, middle, cell};
    Cell larger{middle, middle, end, parent};
    if (middle - begin > end - middle) {
      std::swap(smaller, larger);
      std::swap(smaller.parent, larger.parent);
    }
    cells_[cell] = larger;
    polled_loop(smaller.end - smaller.begin, budget_,
                [&](size_t i) { cell_of_[order_[smaller.begin + i]] = cell_count(); });
    cells_.push_back(smaller);
  }
  touched_.clear();
}

}  // namespace generalize
