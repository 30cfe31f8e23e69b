// Constraints on one pair of variables become their intersection, which prunes more than they do
// apart. Above all, an undirected edge that is written as two literals then costs one revision.
// Pairs with the same constraints share their table, so the network keeps its symmetries.
#include "solvers/constraints/parallel_constraints.h"

#include <algorithm>

#include "base/containers/polled.h"
#include "base/containers/sequence_numbering.h"
#include "base/techniques.h"

namespace generalize {
namespace {

// A binary table as read from one of its columns: twice its number, plus that column.
using View = uint32_t;

class Merger {
 public:
  Merger(TableNetwork& network, Budget& budget)
      : network_(network),
        tables_(network.tables),
        budget_(budget),
        view_lists_(budget),
        intersections_(budget) {}

  void run() {
    const bool merges = budget_.uses(Technique::kParallelMerging);
    Array<std::pair<uint64_t, View>> edges(budget_);
    for (uint32_t number = 0; number < tables_.size(); ++number) {
      Table& table = tables_[number];
      if (table.arity != 2) {
        drop_repeated_scopes(table);
        continue;
      }
      table.is_symmetric = table.is_symmetric || (merges && is_symmetric(number));
      for (size_t at = 0; at < table.scopes.size(); at += 2) {
        const auto [low, high] = std::minmax(table.scopes[at], table.scopes[at + 1]);
        const View view = 2 * number;
        edges.push_back({pair_key(low, high), low == table.scopes[at] ? view : reversed(view)});
      }
      table.scopes.clear();
    }
    polled_sort(edges, budget_, [](auto edge) { return edge; });
    Unleased<View> views;
    size_t pair_count = 0;
    for (size_t at = 0; at < edges.size(); views.clear(), ++pair_count) {
      const uint64_t pair = edges[at].first;
      for (; at < edges.size() && edges[at].first == pair; ++at, budget_.poll()) {
        if (views.empty() || views.back() != edges[at].second) views.push_back(edges[at].second);
      }
      if (views.size() > 1 && merges) {
        merge(first_of(pair), second_of(pair), views);
      } else {
        for (const View view : views) constrain(first_of(pair), second_of(pair), view);
      }
    }
    if (merges) budget_.count(Technique::kParallelMerging, edges.size() - pair_count);
    Table* end = std::remove_if(tables_.begin(), tables_.end(),
                                [](const Table& table) { return table.scopes.empty(); });
    while (tables_.end() != end) tables_.pop_back();
  }

 private:
  View reversed(View view) const { return tables_[view / 2].is_symmetric ? view : view ^ 1; }
  uint64_t row(View view, size_t number) const {
    const uint32_t* cells = &tables_[view / 2].cells[2 * number];
    return pair_key(cells[view % 2], cells[1 - view % 2]);
  }
  bool holds(View view, uint64_t pair) const {
    const uint32_t ends[] = {first_of(pair), second_of(pair)};
    budget_.poll(4);
    return network_.has_row(tables_[view / 2], ends[view % 2], ends[1 - view % 2], budget_);
  }

  bool is_symmetric(uint32_t number) const {
    for (size_t i = 0; i < tables_[number].rows(); ++i) {
      if (!holds(2 * number + 1, row(2 * number, i))) return false;
    }
    return true;
  }

  void drop_repeated_scopes(Table& table) {
    if (table.scopes.size() == table.arity) return;
    SequenceNumbering scopes(budget_);
    size_t kept = 0;
    for (size_t at = 0; at < table.scopes.size(); at += table.arity) {
      budget_.poll(16 * size_t{table.arity});
      const uint32_t known = scopes.size();
      if (scopes({&table.scopes[at], table.arity}) < known) continue;
      for (uint32_t i = 0; i < table.arity; ++i) table.scopes[kept++] = table.scopes[at + i];
    }
    table.scopes.resize(kept);
  }

  void constrain(uint32_t first, uint32_t second, View view) {
    if (view % 2 == 1) std::swap(first, second);
    tables_[view / 2].scopes.push_back(first);
    tables_[view / 2].scopes.push_back(second);
  }

  void merge(uint32_t first, uint32_t second, Array<View>& views) {
    Unleased<View> backwards;
    backwards.reserve(views.size());
    for (const View view : views) backwards.push_back(reversed(view));
    std::sort(backwards.begin(), backwards.end());
    const bool is_own_reverse = backwards == views;
    if (backwards < views) {
      views.swap(backwards);
      std::swap(first, second);
    }
    const uint32_t number = intersection(views);
    tables_[number].is_symmetric = is_own_reverse;
    constrain(first, second, 2 * number);
  }

  uint32_t intersection(const Array<View>& views) {
    const uint32_t list = view_lists_(views);
    if (list < intersections_.size()) return intersections_[list];
    intersections_.push_back(static_cast<uint32_t>(tables_.size()));
    const View shortest = *std::min_element(views.begin(), views.end(), [&](View a, View b) {
      return tables_[a / 2].rows() < tables_[b / 2].rows();
    });
    Table table(2, budget_);
    for (size_t i = 0; i < tables_[shortest / 2].rows(); ++i) {
      const uint64_t pair = row(shortest, i);
      if (std::all_of(views.begin(), views.end(),
                      [&](View view) { return view == shortest || holds(view, pair); })) {
        table.cells.push_back(first_of(pair));
        table.cells.push_back(second_of(pair));
      }
    }
    tables_.push_back(std::move(table));
    return intersections_[list];
  }

  const TableNetwork& network_;
  Array<Table>& tables_;
  Budget& budget_;
  SequenceNumbering view_lists_;
  Array<uint32_t> intersections_;  // the table for each of those lists
};

}  // namespace

void merge_parallel_constraints(TableNetwork& network, Budget& budget) {
  network.finish(budget);
  Merger(network, budget).run();
  network.finish(budget);
}

}  // namespace generalize
