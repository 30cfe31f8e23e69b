#include "solvers/constraints/pigeonholes.h"

#include <utility>

#include "base/lists.h"
#include "base/polled.h"

namespace generalize {
namespace {

// These keep the work linear.
constexpr uint32_t kMaxArity = 6;
constexpr size_t kVisitsPerEdge = 64;

bool always_differ(const Table& table, uint32_t first, uint32_t second, Budget& budget) {
  for (size_t row = 0; row < table.cells.size(); row += table.arity) {
    budget.poll(2);
    if (table.cells[row + first] == table.cells[row + second]) return false;
  }
  return true;
}

// For each variable, those that it must differ from.
Lists<uint32_t> find_rivals(const TableNetwork& network, Budget& budget) {
  std::vector<std::pair<uint32_t, uint32_t>> edges;
  for (const Table& table : network.tables) {
    if (table.arity > kMaxArity) continue;
    for (uint32_t second = 1; second < table.arity; ++second) {
      for (uint32_t first = 0; first < second; ++first) {
        if (!always_differ(table, first, second, budget)) continue;
        for (size_t at = 0; at < table.scopes.size(); at += table.arity) {
          budget.poll();
          edges.emplace_back(std::minmax(table.scopes[at + first], table.scopes[at + second]));
        }
      }
    }
  }
  polled_sort(edges, budget, [](auto edge) { return edge; });
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return Lists<uint32_t>::gather(network.variable_count, budget, [&](auto&& add) {
    for (const auto& [low, high] : edges) {
      budget.poll();
      add(low, high);
      add(high, low);
    }
  });
}

}  // namespace

bool has_crowded_clique(const Domains& domains, Budget& budget) {
  const TableNetwork& network = domains.network();
  const Lists<uint32_t> rivals = find_rivals(network, budget);
  const auto may_be_crowded = [&](uint32_t variable) {
    return domains.size(variable) > 1 && domains.size(variable) <= rivals[variable].size();
  };
  const auto most_rivals = [&](uint32_t variable) {
    return std::pair(SIZE_MAX - rivals[variable].size(), variable);
  };
  std::vector<uint32_t> seeds;
  for (uint32_t variable = 0; variable < network.variable_count; ++variable) {
    if (may_be_crowded(variable)) seeds.push_back(variable);
  }
  polled_sort(seeds, budget, most_rivals);

  std::vector<uint32_t> members_met(network.variable_count);
  std::vector<uint32_t> candidates;
  std::vector<bits::Word> values;
  size_t visits = 0;
  for (const uint32_t seed : seeds) {
    if (visits > kVisitsPerEdge * rivals.item_count()) break;
    candidates.assign(rivals[seed].begin(), rivals[seed].end());
    polled_sort(candidates, budget, most_rivals);
    candidates.insert(candidates.begin(), seed);
    for (const uint32_t candidate : candidates) members_met[candidate] = 0;
    values.assign(network.words(), 0);
    uint32_t members = 0;
    for (const uint32_t candidate : candidates) {
      if (members_met[candidate] != members || !may_be_crowded(candidate)) continue;
      budget.poll(2 * (rivals[candidate].size() + values.size()));
      visits += rivals[candidate].size();
      for (const uint32_t rival : rivals[candidate]) ++members_met[rival];
      for (size_t i = 0; i < values.size(); ++i) values[i] |= domains.values(candidate)[i];
      if (bits::count(values.data(), values.size()) < ++members) return true;
    }
  }
  return false;
}

}  // namespace generalize
