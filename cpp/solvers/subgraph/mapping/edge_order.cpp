// The order follows the rule of failing first. A tree fits almost anywhere in the other graph, and
// a cycle does not. So the order closes cycles as early as it can, and leaves the trees that hang
// off them for last. Any order would give the same optimum.
//
// The core (the 2-core) is what is left when those trees are peeled off. From a seed, the next edge
// is always one with the fewest ends that are not yet reached, and if possible one of the core (a
// maximum cardinality search). Ties go breadth first in the core, which closes short cycles.
// Outside it they go depth first, which finishes one branch before the next, so that different
// decisions soon leave the same rest.
#include "solvers/subgraph/mapping/edge_order.h"

#include <algorithm>
#include <tuple>

#include "base/containers/polled.h"
#include "base/techniques.h"

namespace generalize {
namespace {

class EdgeOrderer {
 public:
  EdgeOrderer(const Hypergraph& graph, Budget& budget)
      : graph_(graph),
        budget_(budget),
        order_(budget),
        in_core_(budget, graph.edge_count(), 1),
        unreached_ends_(budget, graph.edge_count()),
        is_reached_(budget, graph.vertex_count),
        frontier_(budget) {}

  Array<uint32_t> run() {
    peel();
    Array<uint32_t> seeds(budget_);
    for (uint32_t edge = 0; edge < graph_.edge_count(); ++edge) {
      if (!graph_.is_first_form(edge)) continue;
      seeds.push_back(edge);
      unreached_ends_[edge] = graph_.ends[edge].size();
    }
    // The best seed is an edge of the core whose ends have many other edges.
    Array<int64_t> crowding(budget_, graph_.edge_count());
    for (const uint32_t edge : seeds) {
      for (const uint32_t end : graph_.ends[edge])
        crowding[edge] += static_cast<int64_t>(graph_.incidences[end].size());
      if (graph_.ends[edge].size() == 1) crowding[edge] = 0;
    }
    polled_sort(seeds, budget_,
                [&](uint32_t edge) { return std::tuple(-in_core_[edge], -crowding[edge], edge); });
    for (const uint32_t seed : seeds) {
      place(seed);
      while (!frontier_.empty()) {
        std::pop_heap(frontier_.begin(), frontier_.end());
        const uint32_t edge = std::get<3>(frontier_.back());
        frontier_.pop_back();
        place(edge);
      }
    }
    return std::move(order_);
  }

 private:
  // Finds the core, by taking off each edge that has at most one end in common with the edges that
  // are left, until there is no such edge.
  void peel() {
    Array<uint32_t> degrees(budget_, graph_.vertex_count);
    Array<uint32_t> shared_ends(budget_, graph_.edge_count());
    Array<uint32_t> loose(budget_);
    const auto for_each_edge = [&](const auto& visit) {
      polled_loop(graph_.edge_count(), budget_, [&](uint32_t edge) {
        if (graph_.is_first_form(edge)) visit(edge);
      });
    };
    for_each_edge([&](uint32_t edge) {
      for (const uint32_t end : graph_.ends[edge]) ++degrees[end];
    });
    for_each_edge([&](uint32_t edge) {
      for (const uint32_t end : graph_.ends[edge]) shared_ends[edge] += degrees[end] > 1 ? 1 : 0;
      if (shared_ends[edge] <= 1) loose.push_back(edge);
    });
    for (size_t next = 0; next < loose.size(); ++next) {
      in_core_[loose[next]] = 0;
      for (const uint32_t end : graph_.ends[loose[next]]) {
        if (--degrees[end] != 1) continue;
        for (const Incidence at : graph_.incidences[end]) {
          budget_.poll();
          if (graph_.is_first_form(at.edge) && in_core_[at.edge] != 0 &&
              --shared_ends[at.edge] == 1)
            loose.push_back(at.edge);
        }
      }
    }
  }

  // Appends the edge unless it is placed already, and puts its neighbours on the frontier.
  void place(uint32_t edge) {
    if (std::exchange(unreached_ends_[edge], kNone) == kNone) return;
    order_.push_back(edge);
    for (const uint32_t end : graph_.ends[edge]) {
      if (std::exchange(is_reached_[end], 1) != 0) continue;
      for (const Incidence at : graph_.incidences[end]) {
        budget_.poll(64);
        if (!graph_.is_first_form(at.edge) || unreached_ends_[at.edge] == kNone) continue;
        const auto time = static_cast<int64_t>(order_.size());
        frontier_.push_back({-int64_t{--unreached_ends_[at.edge]}, in_core_[at.edge],
                             in_core_[at.edge] != 0 ? -time : time, at.edge});
        std::push_heap(frontier_.begin(), frontier_.end());
      }
    }
  }

  const Hypergraph& graph_;
  Budget& budget_;
  Array<uint32_t> order_;
  Array<uint8_t> in_core_;
  Array<uint32_t> unreached_ends_;  // how many each edge has, or kNone once it is placed
  Array<uint8_t> is_reached_;
  // A heap of edges, each after its three keys. An edge enters again whenever another of its ends
  // is reached.
  Array<std::tuple<int64_t, uint8_t, int64_t, uint32_t>> frontier_;
};

}  // namespace

Array<uint32_t> edge_order(const Hypergraph& graph, Budget& budget) {
  if (budget.uses(Technique::kEdgeOrder)) {
    Array<uint32_t> order = EdgeOrderer(graph, budget).run();
    budget.count(Technique::kEdgeOrder, order.size());
    return order;
  }
  Array<uint32_t> as_given(budget);
  polled_loop(graph.edge_count(), budget, [&](uint32_t edge) {
    if (graph.is_first_form(edge)) as_given.push_back(edge);
  });
  return as_given;
}

}  // namespace generalize
