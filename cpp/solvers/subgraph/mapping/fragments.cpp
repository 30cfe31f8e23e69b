// The shape of a fragment is found by individualization and refinement. The fragment becomes a
// coloured graph of elements: one for each vertex, and one for each form of each edge, with arcs to
// its ends. Colour refinement orders the elements, and the ties that are left are broken one by
// one. The code of the fragment lists the elements and their arcs in that order.
//
// Equal codes prove an isomorphism. Isomorphic fragments get different codes only where refinement
// can't tell two orbits apart, which costs time but never an answer. An edge in a forbidden pair
// has a colour of its own, so that no isomorphism moves it.
#include "solvers/subgraph/mapping/fragments.h"

#include <algorithm>

#include "base/containers/polled.h"
#include "solvers/symmetry/symmetry.h"

namespace generalize {
namespace {

// What a survey polls for, besides what refinement does. The search goes by it to decide when a
// survey is worth its cost.
constexpr Work kWorkPerNewFragment = 3000;
constexpr Work kWorkPerElement = 100;

enum Kind : uint32_t { kUnmappedVertex, kMappedVertex, kLabelledEdge, kEdgeInForbiddenPair };

struct FragmentElement {
  uint64_t colour;
  uint32_t index;  // among the vertices of the fragment, or among its edges
  uint32_t form;

  bool is_edge() const { return first_of(colour) >= kLabelledEdge; }
};

// A vertex and its mate have the same name.
uint32_t name_of_mapped(const PartialMapping& mapping, uint32_t vertex) {
  return std::min(vertex, mapping.mates()[vertex]);
}

void break_all_ties(Refinement& refinement) {
  for (uint32_t cell = 0; !refinement.is_discrete(); ++cell) {
    while (refinement.members(cell).size() > 1) {
      const uint32_t chosen = refinement.members(cell)[0];
      refinement.separate({&chosen, 1});
      refinement.refine();
    }
  }
}

}  // namespace

Fragments::Fragments(const BothGraphs& graphs, Budget& budget)
    : graphs_(graphs),
      seen_(budget),
      records_(budget),
      record_starts_(budget),
      shapes_(budget),
      orbits_(budget),
      orbit_starts_(budget),
      place_of_vertex_(graphs.vertex_count(), kNone) {}

size_t Fragments::bytes() const {
  return seen_.bytes() + shapes_.bytes() + (records_.size() + orbits_.size()) * sizeof(uint32_t);
}

void Fragments::survey(const PartialMapping& mapping, Survey& result, Budget& budget) {
  result.shapes.clear();
  result.edge_orbits.assign(graphs_.edge_count(), kNone);
  result.vertex_orbits.assign(graphs_.vertex_count(), kNone);
  budget.poll(4 * size_t{graphs_.edge_count()});
  is_collected_.assign(graphs_.edge_count(), 0);
  size_t first_shapes = 0;
  for (uint32_t first = 0; first < graphs_.edge_count(); ++first) {
    if (!mapping.is_live(first) || is_collected_[first] != 0) continue;
    collect(mapping, first, budget);
    const uint32_t number = seen_(key_);
    if (number == record_starts_.size()) record(mapping, budget);
    uint32_t at = record_starts_[number];
    result.shapes.push_back(records_[at++]);
    if (graphs_.side_of(first) == 0) ++first_shapes;
    for (const uint32_t edge : edges_) result.edge_orbits[edge] = records_[at++];
    for (const uint32_t vertex : vertices_) {
      result.vertex_orbits[vertex] = records_[at++];
      place_of_vertex_[vertex] = kNone;
    }
  }
  const auto middle = result.shapes.begin() + static_cast<std::ptrdiff_t>(first_shapes);
  std::sort(result.shapes.begin(), middle);
  std::sort(middle, result.shapes.end());
  result.shapes.insert(middle, kNone);
}

// Fills edges_, vertices_ and key_ with the fragment whose lowest edge is `first`. The walk always
// starts there, so the same fragment always gets the same key and the same order.
void Fragments::collect(const PartialMapping& mapping, uint32_t first, Budget& budget) {
  edges_.assign(1, first);
  is_collected_[first] = 1;
  vertices_.clear();
  key_.clear();
  for (size_t next = 0; next < edges_.size(); ++next) {
    budget.poll(16 * graphs_.ends[edges_[next]].size());
    for (const BothGraphs::End end : graphs_.ends[edges_[next]]) {
      if (place_of_vertex_[end.vertex] != kNone) continue;
      place_of_vertex_[end.vertex] = vertices_.size();
      vertices_.push_back(end.vertex);
      if (mapping.mates()[end.vertex] != kNone) {
        key_.append({end.vertex, name_of_mapped(mapping, end.vertex)});
        continue;
      }
      for (const uint32_t edge : graphs_.edges_at(end.vertex)) {
        if (mapping.is_live(edge) && std::exchange(is_collected_[edge], 1) == 0)
          edges_.push_back(edge);
      }
    }
  }
  key_.push_back(kNone);
  key_.append(edges_.begin(), edges_.end());
}

// Finds the shape and the orbits of the collected fragment, and appends its record.
void Fragments::record(const PartialMapping& mapping, Budget& budget) {
  Array<FragmentElement> elements(budget);
  for (uint32_t i = 0; i < vertices_.size(); ++i) {
    const bool is_mapped = mapping.mates()[vertices_[i]] != kNone;
    elements.push_back({is_mapped ? pair_key(kMappedVertex, name_of_mapped(mapping, vertices_[i]))
                                  : pair_key(kUnmappedVertex, 0),
                        i, 0});
  }
  for (uint32_t i = 0; i < edges_.size(); ++i) {
    const uint32_t edge = edges_[i];
    const uint64_t colour = graphs_.is_in_forbidden_pair[edge] != 0
                                ? pair_key(kEdgeInForbiddenPair, edge)
                                : pair_key(kLabelledEdge, graphs_.labels[edge]);
    for (uint32_t form = 0; form < graphs_.form_count(edge); ++form)
      elements.push_back({colour, i, form});
  }
  // Refinement numbers its cells in the order in which the colours first come. Sorting keeps the
  // code from depending on the order of the walk.
  polled_sort(elements, budget, [](const FragmentElement& element) { return element.colour; });
  Array<uint32_t> element_of_vertex(budget, vertices_.size());
  const auto for_each_end = [&](const FragmentElement& element, const auto& visit) {
    if (!element.is_edge()) return;
    const uint32_t edge = edges_[element.index];
    for (uint32_t k = 0; k < graphs_.ends[edge].size(); ++k)
      visit(k, element_of_vertex[place_of_vertex_[graphs_.end_in_form(edge, element.form, k)]]);
  };
  ColouredGraph graph(budget);
  for (const FragmentElement& element : elements) {
    const uint32_t added = graph.add_vertex(element.colour);
    if (!element.is_edge()) element_of_vertex[element.index] = added;
    for_each_end(element,
                 [&](uint32_t position, uint32_t end) { graph.add_arc(added, position, end); });
  }
  graph.close();

  Refinement refinement(graph, budget);
  refinement.refine();
  const bool is_rigid = refinement.is_discrete();
  break_all_ties(refinement);
  key_.clear();
  for (uint32_t cell = 0; cell < elements.size(); ++cell) {
    const FragmentElement& element = elements[refinement.members(cell)[0]];
    key_.append({first_of(element.colour), second_of(element.colour)});
    for_each_end(element, [&](uint32_t, uint32_t end) { key_.push_back(refinement.cell_of(end)); });
  }
  const uint32_t shape = shapes_(key_);
  if (shape == orbit_starts_.size()) {
    const auto start = static_cast<uint32_t>(orbits_.size());
    orbit_starts_.push_back(start);
    for (uint32_t cell = 0; cell < elements.size(); ++cell) orbits_.push_back(start + cell);
    if (!is_rigid) {
      Symmetry symmetry(graph, budget);
      const Span<uint32_t> least = symmetry.orbits(symmetry.ample_effort());
      for (uint32_t element = 0; element < elements.size(); ++element)
        orbits_[start + refinement.cell_of(element)] = start + refinement.cell_of(least[element]);
    }
  }

  // An edge has an element for each form, and takes the lowest of their orbits.
  const size_t start = records_.size();
  record_starts_.push_back(start);
  records_.push_back(shape);
  for (size_t i = 0; i < edges_.size() + vertices_.size(); ++i) records_.push_back(kNone);
  for (uint32_t i = 0; i < elements.size(); ++i) {
    uint32_t& orbit =
        records_[start + 1 + (elements[i].is_edge() ? 0 : edges_.size()) + elements[i].index];
    orbit = std::min(orbit, orbits_[orbit_starts_[shape] + refinement.cell_of(i)]);
  }
  budget.poll(kWorkPerNewFragment + kWorkPerElement * elements.size());
}

}  // namespace generalize
