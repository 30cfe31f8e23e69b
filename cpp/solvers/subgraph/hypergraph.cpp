#include "solvers/subgraph/hypergraph.h"

#include <algorithm>

namespace generalize {

void Hypergraph::index(uint32_t label_count, Budget& budget) {
  edges_of_label = Lists<uint32_t>::gather(label_count, budget, [&](auto&& add) {
    for (uint32_t edge = 0; edge < edge_count(); ++edge) add(labels[edge], edge);
  });
  incidences = Lists<Incidence>::gather(vertex_count, budget, [&](auto&& add) {
    for (uint32_t label = 0; label < label_count; ++label) {
      const Span<uint32_t> edges = edges_of_label[label];
      const size_t arity = edges.empty() ? 0 : ends[edges[0]].size();
      for (uint32_t position = 0; position < arity; ++position) {
        for (const uint32_t edge : edges) {
          budget.poll();
          add(ends[edge][position], Incidence{edge, position});
        }
      }
    }
  });
}

size_t SubgraphProblem::pair_count() const {
  size_t count = 0;
  for (uint32_t label = 0; label < weights.size(); ++label) {
    count += left.edges_of_label[label].size() * right.edges_of_label[label].size();
  }
  return count;
}

int64_t SubgraphProblem::label_bound() const {
  int64_t bound = 0;
  for (uint32_t label = 0; label < weights.size(); ++label) {
    const size_t count =
        std::min(left.edges_of_label[label].size(), right.edges_of_label[label].size());
    bound += weights[label] * static_cast<int64_t>(count);
  }
  return bound;
}

EdgeIndex::EdgeIndex(const Hypergraph& graph, Budget& budget) : graph_(graph) {
  // Most lookups miss, and an empty slot is the cheapest miss.
  const size_t wanted = std::max(size_t{graph.edge_count()} * 2,
                                 std::min<size_t>(graph.edge_count() * size_t{32}, 1 << 16));
  size_t size = 16;
  while (size < wanted) size *= 2;
  mask_ = size - 1;
  slots_.assign(size, kNone);
  for (uint32_t edge = 0; edge < graph.edge_count(); ++edge) {
    budget.poll(32);
    uint64_t hash = graph.labels[edge];
    for (const uint32_t end : graph.ends[edge]) hash = extend(hash, end);
    size_t at = slot(hash);
    while (slots_[at] != kNone) at = (at + 1) & mask_;
    slots_[at] = edge;
  }
}

}  // namespace generalize
