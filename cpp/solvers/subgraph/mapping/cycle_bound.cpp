// Take one label at a time, and see its edges as arcs from their first end to their second. The
// matched arcs form a subgraph of both graphs, which limits their number in two ways.
//
// Rank. The arcs of a graph are a spanning forest, whose size is its rank, and further arcs that
// each close a cycle. A subgraph has no more of either kind than the graph. So a path keeps at most
// n - 1 edges of any graph on n vertices.
//
// Period. The length of a closed walk counts 1 for each arc that it follows forward, and -1 for
// each that it follows backward. The period of a graph is the gcd of these lengths: 0 for a
// directed tree, and 2 for a bipartite undirected graph. If the period of a component is no
// multiple of the other graph's period, it has a cycle that the other graph lacks, and so loses at
// least one edge.
#include "solvers/subgraph/mapping/cycle_bound.h"

#include <algorithm>
#include <numeric>

#include "base/containers/polled.h"

namespace generalize {
namespace {

struct CycleCensus {
  uint32_t period() const {
    return std::accumulate(periods.begin(), periods.end(), 0U, std::gcd<uint32_t, uint32_t>);
  }
  uint32_t components_not_fitting(uint32_t other_period) const {
    return std::count_if(periods.begin(), periods.end(),
                         [&](uint32_t own) { return std::gcd(own, other_period) != other_period; });
  }

  uint32_t arcs;
  uint32_t rank;
  Array<uint32_t> periods;  // of each component
};

// A breadth-first search gives each vertex a level, which is the length of its path from the root.
// An arc closes a walk whose length is the amount by which it disagrees with the levels of its
// ends, and the period is the gcd of those amounts.
CycleCensus take_census(const BothGraphs& graphs, Span<uint32_t> edges, bool is_undirected,
                        Budget& budget) {
  struct Hop {
    uint32_t to;
    int32_t length;
  };
  Numbering vertices(budget);
  const auto end_of = [&](uint32_t edge, size_t k) {
    return vertices(graphs.ends[edge][k].vertex);
  };
  const auto hops = Lists<Hop>::gather(2 * edges.size(), budget, [&](auto&& add) {
    polled_loop(edges.size(), budget, [&](size_t i) {
      const uint32_t tail = end_of(edges[i], 0);
      const uint32_t head = end_of(edges[i], 1);
      add(tail, Hop{head, 1});
      add(head, Hop{tail, is_undirected ? 1 : -1});
    });
  });
  constexpr int32_t kUnreached = INT32_MIN;
  Array<int32_t> levels(budget, vertices.size(), kUnreached);
  Array<uint32_t> queue(budget);
  CycleCensus census{static_cast<uint32_t>(edges.size()), 0, Array<uint32_t>(budget)};
  for (uint32_t root = 0; root < levels.size(); ++root) {
    if (levels[root] != kUnreached) continue;
    levels[root] = 0;
    queue.assign(1, root);
    int32_t period = 0;
    for (size_t next = 0; next < queue.size(); ++next) {
      const uint32_t vertex = queue[next];
      for (const Hop hop : hops[vertex]) {
        budget.poll();
        if (levels[hop.to] == kUnreached) {
          levels[hop.to] = levels[vertex] + hop.length;
          queue.push_back(hop.to);
        }
        period = std::gcd(period, levels[vertex] + hop.length - levels[hop.to]);
      }
    }
    census.rank += queue.size() - 1;
    census.periods.push_back(period);
  }
  return census;
}

uint32_t most_pairs_by_cycles(const BothGraphs& graphs, uint32_t label, Budget& budget) {
  const Span<uint32_t> roles = graphs.problem.roles[label];
  if (roles.size() < 2) return graphs.problem.most_pairs(label);
  // The arcs are well defined only if every form keeps the first two ends in place, or exchanges
  // them.
  const bool is_undirected = roles[0] == roles[1];
  if (std::any_of(roles.begin() + 2, roles.end(),
                  [&](uint32_t role) { return role == roles[0] || role == roles[1]; }))
    return graphs.problem.most_pairs(label);
  const CycleCensus a = take_census(graphs, graphs.edges_of_label[0][label], is_undirected, budget);
  const CycleCensus b = take_census(graphs, graphs.edges_of_label[1][label], is_undirected, budget);
  return std::min({std::min(a.rank, b.rank) + std::min(a.arcs - a.rank, b.arcs - b.rank),
                   a.arcs - a.components_not_fitting(b.period()),
                   b.arcs - b.components_not_fitting(a.period())});
}

}  // namespace

int64_t cycle_bound(const BothGraphs& graphs, Budget& budget) {
  int64_t bound = 0;
  for (uint32_t label = 0; label < graphs.problem.label_count(); ++label)
    bound += graphs.problem.weights[label] * most_pairs_by_cycles(graphs, label, budget);
  return bound;
}

}  // namespace generalize
