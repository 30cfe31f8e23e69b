// The filters of subgraph isomorphism: degrees, neighbourhood degree sequences, and supplemental
// graphs. An injective solution sends distinct scopes to distinct rows, and distinct neighbours to
// distinct neighbours. So whatever is counted around a variable, its value has at least as many.
#include "solvers/constraints/difference_graphs.h"

#include <algorithm>

#include "base/containers/polled.h"

namespace generalize {
namespace {

// A tuple has quadratically many pairs. Leaving its table out of both graphs only weakens them.
constexpr uint32_t kWidestPaired = 6;
// Higher counts of common neighbours prune more, and each needs a table.
constexpr uint32_t kMostCommonNeighbours = 4;
// A table of common neighbours that allows most of what is allowed without it costs more than it
// prunes. One for neighbours must cut one edge in so many. One for any pairs may hold at most one
// pair in so many, and so many rows for each edge.
constexpr size_t kLeastCutOfEdges = 8;
constexpr size_t kMostShareOfPairs = 4;
constexpr size_t kMostRowsPerEdge = 16;

constexpr uint64_t kWorkPerPath = 4;

struct Columns {
  const Table* table;
  uint32_t first;
  uint32_t second;
};

bool always_differ(Columns columns, Budget& budget) {
  const Table& table = *columns.table;
  for (size_t row = 0; row < table.cells.size(); row += table.arity) {
    budget.poll(2);
    if (table.cells[row + columns.first] == table.cells[row + columns.second]) return false;
  }
  return true;
}

Lists<uint32_t> graph_of_pairs(uint32_t count, Span<Columns> all, Array<uint32_t> Table::*tuples,
                               Budget& budget) {
  const auto repeated = Lists<uint32_t>::gather(count, budget, [&](auto&& add) {
    for (const Columns columns : all) {
      const Table& table = *columns.table;
      const bool has_both_ways = table.is_symmetric && tuples == &Table::cells;
      polled_loop((table.*tuples).size() / table.arity, budget, [&](size_t i) {
        const uint32_t* tuple = &(table.*tuples)[i * table.arity];
        add(tuple[columns.first], tuple[columns.second]);
        if (!has_both_ways) add(tuple[columns.second], tuple[columns.first]);
      });
    }
  });
  Lists<uint32_t> graph(budget);
  Array<uint32_t> listed_for(budget, count, kNobody);
  for (uint32_t vertex = 0; vertex < count; ++vertex, graph.close()) {
    budget.poll(4 + 2 * repeated[vertex].size());
    for (const uint32_t other : repeated[vertex]) {
      if (other != vertex && std::exchange(listed_for[other], vertex) != vertex) graph.add(other);
    }
  }
  return graph;
}

// Narrows each variable to the values that have at least its count of something.
class CountFilter {
 public:
  CountFilter(Domains& domains, Budget& budget)
      : domains_(domains), budget_(budget), needs_(budget), counts_(budget), enough_(budget) {}

  void need(uint32_t variable, uint32_t count) { needs_.push_back({count, variable}); }

  // `count(counts)` fills in those of the values.
  template <class Count>
  bool apply(const Count& count) {
    if (needs_.empty()) return true;
    counts_.assign(domains_.network().value_count, 0);
    count(counts_);
    polled_sort(needs_, budget_, [](auto need) { return need.first; });
    for (size_t i = 0; i < needs_.size(); ++i) {
      if (i == 0 || needs_[i].first != needs_[i - 1].first) {
        enough_.assign(domains_.network().words(), 0);
        polled_loop(counts_.size(), budget_, [&](size_t value) {
          if (counts_[value] >= needs_[i].first) bits::set(enough_.data(), value);
        });
      }
      if (!domains_.restrict_to(needs_[i].second, enough_.data())) return false;
    }
    needs_.clear();
    return true;
  }

 private:
  Domains& domains_;
  Budget& budget_;
  Array<std::pair<uint32_t, uint32_t>> needs_;  // count and variable
  Array<uint32_t> counts_;
  Array<bits::Word> enough_;
};

// Counts the tuples of one table that have a variable, or a value, in one column.
bool filter_by_columns(const TableNetwork& network, CountFilter& filter, Budget& budget) {
  Array<uint32_t> scopes_with(budget, network.variable_count);
  for (const Table& table : network.tables) {
    // The two columns of a symmetric table are one.
    const uint32_t stride = table.is_symmetric ? 1 : table.arity;
    for (uint32_t column = 0; column < stride; ++column) {
      const auto variable = [&](size_t i) { return table.scopes[i * stride + column]; };
      const size_t count = table.scopes.size() / stride;
      polled_loop(count, budget, [&](size_t i) { ++scopes_with[variable(i)]; });
      polled_loop(count, budget, [&](size_t i) {
        const uint32_t needed = std::exchange(scopes_with[variable(i)], 0);
        if (needed > 1) filter.need(variable(i), needed);
      });
      const bool holds = filter.apply([&](Array<uint32_t>& counts) {
        polled_loop(table.rows(), budget,
                    [&](size_t row) { ++counts[table.cells[row * table.arity + column]]; });
      });
      if (!holds) return false;
    }
  }
  return true;
}

// Calls visit(vertex, other, count, are_neighbours) for each ordered pair with common neighbours.
template <class Visit>
void count_common_neighbours(const Lists<uint32_t>& graph, Budget& budget, const Visit& visit) {
  Array<uint32_t> counts(budget, graph.size());
  Array<uint32_t> neighbour_of(budget, graph.size(), kNobody);
  Array<uint32_t> reached(budget);
  for (uint32_t vertex = 0; vertex < graph.size(); ++vertex, reached.clear()) {
    for (const uint32_t middle : graph[vertex]) {
      budget.poll_or_throw(4 * graph[middle].size());
      neighbour_of[middle] = vertex;
      for (const uint32_t other : graph[middle]) {
        if (other != vertex && counts[other]++ == 0) reached.push_back(other);
      }
    }
    for (const uint32_t other : reached) {
      visit(vertex, other, std::min(std::exchange(counts[other], 0), kMostCommonNeighbours),
            neighbour_of[other] == vertex);
    }
  }
}

}  // namespace

DifferenceGraphs::DifferenceGraphs(const TableNetwork& network, Budget& budget) {
  Array<Columns> differing(budget);
  for (const Table& table : network.tables) {
    for (uint32_t second = 1; second < table.arity && table.arity <= kWidestPaired; ++second) {
      for (uint32_t first = 0; first < second; ++first) {
        if (network.all_different || always_differ({&table, first, second}, budget))
          differing.push_back({&table, first, second});
      }
    }
  }
  variables = graph_of_pairs(network.variable_count, differing, &Table::scopes, budget);
  values = graph_of_pairs(network.value_count, differing, &Table::cells, budget);
}

bool filter_by_degrees(const DifferenceGraphs& graphs, Domains& domains, Budget& budget) {
  CountFilter filter(domains, budget);
  if (!filter_by_columns(domains.network(), filter, budget)) return false;

  // For each degree, counts the neighbours that have it or more.
  Array<uint32_t> degrees(budget);
  for (uint32_t variable = 0; variable < graphs.variables.size(); ++variable)
    degrees.push_back(graphs.variables[variable].size());
  polled_sort(degrees, budget, [](uint32_t degree) { return degree; });
  degrees.resize(std::unique(degrees.begin(), degrees.end()) - degrees.begin());
  const auto for_each_count = [&](const Lists<uint32_t>& graph, uint32_t degree, auto&& visit) {
    for (uint32_t vertex = 0; vertex < graph.size(); ++vertex) {
      budget.poll_or_throw(4 + graph[vertex].size());
      visit(vertex, std::count_if(graph[vertex].begin(), graph[vertex].end(),
                                  [&](uint32_t other) { return graph[other].size() >= degree; }));
    }
  };
  return std::all_of(degrees.begin(), degrees.end(), [&](uint32_t degree) {
    for_each_count(graphs.variables, degree, [&](uint32_t variable, uint32_t count) {
      if (count > 0) filter.need(variable, count);
    });
    return filter.apply([&](Array<uint32_t>& counts) {
      for_each_count(graphs.values, degree,
                     [&](uint32_t value, uint32_t count) { counts[value] = count; });
    });
  });
}

uint64_t cost_of_common_neighbours(const DifferenceGraphs& graphs) {
  uint64_t paths = 0;
  for (const Lists<uint32_t>* graph : {&graphs.variables, &graphs.values}) {
    for (uint32_t vertex = 0; vertex < graph->size(); ++vertex)
      paths += pairs_of((*graph)[vertex].size(), (*graph)[vertex].size());
  }
  return kWorkPerPath * paths;
}

void add_common_neighbour_tables(const DifferenceGraphs& graphs, TableNetwork& network,
                                 Budget& budget) {
  // A table for each count: of pairs that are neighbours, and then of any pairs.
  constexpr uint32_t kMost = kMostCommonNeighbours;
  Array<Table> tables(budget);
  for (uint32_t i = 0; i < 2 * kMost; ++i) tables.push_back({2, budget});
  count_common_neighbours(graphs.variables, budget,
                          [&](uint32_t one, uint32_t other, uint32_t count, bool are_neighbours) {
                            // Propagation along the path does as much as one common neighbour.
                            if (one > other || (count == 1 && !are_neighbours)) return;
                            Table& table = tables[(are_neighbours ? 0 : kMost) + count - 1];
                            table.scopes.push_back(one);
                            table.scopes.push_back(other);
                          });
  const size_t edges = graphs.values.item_count();
  const size_t pairs = cells_for(network.value_count, network.value_count);
  const size_t most_rows[] = {edges - edges / kLeastCutOfEdges,
                              std::min(pairs / kMostShareOfPairs, kMostRowsPerEdge * edges)};
  count_common_neighbours(graphs.values, budget,
                          [&](uint32_t one, uint32_t other, uint32_t count, bool are_neighbours) {
                            for (uint32_t kind = are_neighbours ? 0 : 1; kind < 2; ++kind) {
                              for (uint32_t i = 0; i < count; ++i) {
                                Table& table = tables[kind * kMost + i];
                                if (table.scopes.empty()) continue;
                                table.cells.push_back(one);
                                table.cells.push_back(other);
                                if (table.rows() > most_rows[kind]) table = Table(2, budget);
                              }
                            }
                          });
  for (Table& table : tables) {
    table.is_symmetric = true;
    if (!table.scopes.empty()) network.tables.push_back(std::move(table));
  }
}

}  // namespace generalize
