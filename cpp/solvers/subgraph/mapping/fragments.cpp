// A fragment's shape is found by individualization and refinement: number its vertices by colour
// refinement, break each tie that is left, and write the edges down in that numbering. Equal codes
// prove an isomorphism. The converse fails only where refinement does not tell orbits apart, which
// costs time and no answer. Edges in forbidden pairs have colours of their own, so nothing moves
// them.
#include "solvers/subgraph/mapping/fragments.h"

#include <algorithm>

#include "base/containers/polled.h"
#include "solvers/symmetry/symmetry.h"

namespace generalize {
namespace {

// What a survey costs, in steps of the search.
constexpr uint64_t kEdgesSurveyedPerStep = 8;
constexpr uint64_t kStepsPerShapeFound = 32;
constexpr uint64_t kRefinementWorkPerStep = 8;

enum Kind : uint32_t { kOpenVertex, kMappedVertex, kLabelledEdge, kRestrictedEdge };

// The graph of a fragment has a node for each vertex, and then one for each form of each edge.
struct FragmentNode {
  uint64_t colour;
  uint32_t member;  // a place among the fragment's vertices or edges
  uint32_t form;

  bool is_edge() const { return first_of(colour) >= kLabelledEdge; }
};

uint32_t name_of_mapped(const PartialMatch& match, uint32_t vertex) {
  return std::min(vertex, match.mates()[vertex]);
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

Fragments::Fragments(const GraphPair& graphs, Budget& budget)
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

void Fragments::survey(const PartialMatch& match, Survey& result, Budget& budget) {
  result.shapes.clear();
  result.edge_orbits.assign(graphs_.edge_count(), kNone);
  result.vertex_orbits.assign(graphs_.vertex_count(), kNone);
  result.work = 1 + graphs_.edge_count() / kEdgesSurveyedPerStep;
  is_collected_.assign(graphs_.edge_count(), 0);
  size_t first_shapes = 0;
  for (uint32_t first = 0; first < graphs_.edge_count(); ++first) {
    if (!match.is_live(first) || is_collected_[first] != 0) continue;
    collect(match, first, budget);
    const uint32_t number = seen_(key_);
    if (number == record_starts_.size()) result.work += record(match, budget);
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

// Breadth first from the lowest edge, so that one fragment always gets one key.
void Fragments::collect(const PartialMatch& match, uint32_t first, Budget& budget) {
  edges_.assign(1, first);
  is_collected_[first] = 1;
  vertices_.clear();
  key_.clear();
  for (size_t next = 0; next < edges_.size(); ++next) {
    budget.poll(16 * graphs_.ends[edges_[next]].size());
    for (const GraphPair::End end : graphs_.ends[edges_[next]]) {
      if (place_of_vertex_[end.vertex] != kNone) continue;
      place_of_vertex_[end.vertex] = vertices_.size();
      vertices_.push_back(end.vertex);
      if (match.mates()[end.vertex] != kNone) {
        key_.append({end.vertex, name_of_mapped(match, end.vertex)});
        continue;
      }
      for (const uint32_t edge : graphs_.edges_at(end.vertex)) {
        if (match.is_live(edge) && std::exchange(is_collected_[edge], 1) == 0)
          edges_.push_back(edge);
      }
    }
  }
  key_.push_back(kNone);
  key_.append(edges_.begin(), edges_.end());
}

// Gives its cost.
uint64_t Fragments::record(const PartialMatch& match, Budget& budget) {
  Array<FragmentNode> nodes(budget);
  for (uint32_t i = 0; i < vertices_.size(); ++i) {
    const bool is_mapped = match.mates()[vertices_[i]] != kNone;
    nodes.push_back({is_mapped ? pair_key(kMappedVertex, name_of_mapped(match, vertices_[i]))
                               : pair_key(kOpenVertex, 0),
                     i, 0});
  }
  for (uint32_t i = 0; i < edges_.size(); ++i) {
    const uint32_t edge = edges_[i];
    const uint64_t colour = graphs_.is_restricted[edge] != 0
                                ? pair_key(kRestrictedEdge, edge)
                                : pair_key(kLabelledEdge, graphs_.labels[edge]);
    for (uint32_t form = 0; form < graphs_.form_count(edge); ++form)
      nodes.push_back({colour, i, form});
  }
  // Refinement numbers its cells by the order in which the colours first come.
  polled_sort(nodes, budget, [](const FragmentNode& node) { return node.colour; });
  Array<uint32_t> node_of_vertex(budget, vertices_.size());
  const auto for_each_end = [&](const FragmentNode& node, const auto& visit) {
    if (!node.is_edge()) return;
    const uint32_t edge = edges_[node.member];
    for (uint32_t k = 0; k < graphs_.ends[edge].size(); ++k)
      visit(k, node_of_vertex[place_of_vertex_[graphs_.end_in_form(edge, node.form, k)]]);
  };
  ColouredGraph graph(budget);
  for (const FragmentNode& node : nodes) {
    const uint32_t added = graph.add_vertex(node.colour);
    if (!node.is_edge()) node_of_vertex[node.member] = added;
    for_each_end(node,
                 [&](uint32_t position, uint32_t end) { graph.add_arc(added, position, end); });
  }
  graph.close();

  Refinement refinement(graph, budget);
  refinement.refine();
  const bool is_rigid = refinement.is_discrete();
  break_all_ties(refinement);
  uint64_t work = refinement.work();
  key_.clear();
  for (uint32_t cell = 0; cell < nodes.size(); ++cell) {
    const FragmentNode& node = nodes[refinement.members(cell)[0]];
    key_.append({first_of(node.colour), second_of(node.colour)});
    for_each_end(node, [&](uint32_t, uint32_t end) { key_.push_back(refinement.cell_of(end)); });
  }
  const uint32_t shape = shapes_(key_);
  if (shape == orbit_starts_.size()) {
    const auto start = static_cast<uint32_t>(orbits_.size());
    orbit_starts_.push_back(start);
    for (uint32_t cell = 0; cell < nodes.size(); ++cell) orbits_.push_back(start + cell);
    if (!is_rigid) {
      Symmetry symmetry(graph, budget);
      const Span<uint32_t> least = symmetry.orbits(symmetry.ample_effort());
      for (uint32_t node = 0; node < nodes.size(); ++node)
        orbits_[start + refinement.cell_of(node)] = start + refinement.cell_of(least[node]);
      work += symmetry.work();
    }
  }

  const size_t start = records_.size();
  record_starts_.push_back(start);
  records_.push_back(shape);
  for (size_t i = 0; i < edges_.size() + vertices_.size(); ++i) records_.push_back(kNone);
  for (uint32_t i = 0; i < nodes.size(); ++i) {
    uint32_t& orbit =
        records_[start + 1 + (nodes[i].is_edge() ? 0 : edges_.size()) + nodes[i].member];
    orbit = std::min(orbit, orbits_[orbit_starts_[shape] + refinement.cell_of(i)]);
  }
  return kStepsPerShapeFound + work / kRefinementWorkPerStep;
}

}  // namespace generalize
