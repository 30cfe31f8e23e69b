#include "solvers/subgraph/model/hypergraph.h"

#include <algorithm>

#include "base/containers/polled.h"

namespace generalize {
namespace {

void index_edges(Hypergraph& graph, uint32_t label_count, Budget& budget) {
  graph.edges_of_label = Lists<uint32_t>::gather(label_count, budget, [&](auto&& add) {
    polled_loop(graph.edge_count(), budget, [&](uint32_t edge) { add(graph.labels[edge], edge); });
  });
  graph.incidences = Lists<Incidence>::gather(graph.vertex_count, budget, [&](auto&& add) {
    for (uint32_t label = 0; label < label_count; ++label) {
      const Span<uint32_t> edges = graph.edges_of_label[label];
      assert(!edges.empty());
      for (uint32_t position = 0; position < graph.ends[edges[0]].size(); ++position) {
        polled_loop(edges.size(), budget, [&](size_t i) {
          add(graph.ends[edges[i]][position], Incidence{edges[i], position});
        });
      }
    }
  });
}

}  // namespace

void SubgraphProblem::index(Budget& budget) {
  index_edges(left, label_count(), budget);
  index_edges(right, label_count(), budget);
  Array<uint32_t> first_position(budget, right.vertex_count);
  for (uint32_t label = 0; label < label_count(); ++label) {
    const Span<uint32_t> edges = right.edges_of_label[label];
    uint32_t forms = 1;
    while (forms < edges.size() && !right.is_first_form(edges[forms])) ++forms;
    form_counts.push_back(forms);
    // All edges of a label have the same forms, so its first edge shows the roles. A role is
    // numbered by the lowest position to which a form moves that end.
    const Span<uint32_t> ends = right.ends[edges[0]];
    for (uint32_t position = ends.size(); position-- > 0;) {
      budget.poll(forms);
      for (uint32_t form = 0; form < forms; ++form)
        first_position[right.ends[edges[form]][position]] = position;
    }
    for (const uint32_t end : ends) roles.add(roles.start(label) + first_position[end]);
    roles.close();
  }
}

uint64_t SubgraphProblem::pair_count() const {
  uint64_t count = 0;
  for (uint32_t label = 0; label < label_count(); ++label)
    count += pairs_of(left.edges_of_label[label].size(), right.edges_of_label[label].size());
  return count;
}

uint32_t SubgraphProblem::most_pairs(uint32_t label) const {
  return std::min(left.edges_of_label[label].size(),
                  right.edges_of_label[label].size() / form_counts[label]);
}

int64_t SubgraphProblem::label_bound() const {
  int64_t bound = 0;
  for (uint32_t label = 0; label < label_count(); ++label)
    bound += weights[label] * most_pairs(label);
  return bound;
}

EdgeIndex::EdgeIndex(const Hypergraph& graph, Budget& budget) : graph_(graph), slots_(budget) {
  // Most lookups miss, and a miss is cheapest at an empty slot, so a small table is kept very
  // sparse.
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

CommonSubgraph subgraph_under(const SubgraphProblem& problem, const Array<uint32_t>& image,
                              Budget& budget) {
  const EdgeIndex index(problem.right, budget);
  CommonSubgraph subgraph;
  for (uint32_t edge = 0; edge < problem.left.edge_count(); ++edge) {
    budget.poll(4 * problem.left.ends[edge].size());
    const uint32_t partner = index.find(problem.left, edge, image);
    if (partner == kNone || problem.is_forbidden({edge, partner})) continue;
    subgraph.pairs.push_back({edge, partner});
    subgraph.weight += problem.weight(edge);
  }
  return subgraph;
}

}  // namespace generalize
