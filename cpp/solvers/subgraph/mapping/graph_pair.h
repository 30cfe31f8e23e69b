// Both graphs of a SubgraphProblem in one numbering, as the search over mappings reads them.
#pragma once

#include <array>

#include "solvers/subgraph/model/hypergraph.h"

namespace generalize {

// Which graph a search decides. The lighter is usually best, since there an edge given up lowers
// the bound.
enum class Decided : uint8_t { kLighter, kHeavier };

// Side 0 is the graph whose edges the search decides, and comes first in each numbering. Its edges
// are numbered in the order in which to decide them, and those of side 1 in the order in which to
// try them. Each edge stands once, whatever its forms.
class GraphPair {
 public:
  // A star is the edges at which one vertex has one role. They are numbered by vertex, and then by
  // role.
  struct End {
    uint32_t vertex;
    uint32_t star;
  };

  GraphPair(const SubgraphProblem& whole, Budget& budget, Decided decided = Decided::kLighter);

  uint32_t edge_count() const { return ends.size(); }
  uint32_t vertex_count() const { return static_cast<uint32_t>(first_stars.size() - 1); }
  size_t side_of(uint32_t edge) const { return edge < first_edges ? 0 : 1; }
  int64_t weight(uint32_t edge) const { return problem.weights[labels[edge]]; }
  uint32_t form_count(uint32_t edge) const { return problem.form_counts[labels[edge]]; }
  Span<uint32_t> edges_at(uint32_t vertex) const {
    const uint32_t first = first_stars[vertex];
    const uint32_t count = star_edges.start(first_stars[vertex + 1]) - star_edges.start(first);
    return {count == 0 ? nullptr : star_edges[first].begin(), count};
  }
  // The vertex that a form of the edge has at that position.
  uint32_t end_in_form(uint32_t edge, uint32_t form, size_t position) const {
    return ends[edge][orders[labels[edge]][form * ends[edge].size() + position]].vertex;
  }
  // For an edge of side 0, and one of side 1.
  bool is_forbidden(uint32_t edge, uint32_t partner) const {
    return is_restricted[edge] != 0 &&
           problem.is_forbidden(is_flipped ? EdgePair{originals[partner], originals[edge]}
                                           : EdgePair{originals[edge], originals[partner]});
  }
  // The image of each left vertex of the problem, given the mate of each vertex here, or kNone.
  Array<uint32_t> images(Span<uint32_t> mates) const;

  const SubgraphProblem& problem;
  bool is_flipped;              // side 0 is the right graph
  uint32_t first_edges = 0;     // how many side 0 has
  uint32_t first_vertices = 0;  // the same

  // Of each edge.
  Array<uint32_t> labels;
  Array<uint32_t> originals;     // its number in the problem
  Array<uint8_t> is_restricted;  // it is in a forbidden pair
  Lists<End> ends;

  Array<uint32_t> first_stars;  // of each vertex, and one more
  Array<uint32_t> star_roles;
  Lists<uint32_t> star_edges;

  // Of each label.
  std::array<Lists<uint32_t>, 2> edges_of_label;
  Lists<uint32_t> orders;  // for each form in turn, the positions that it takes its ends from

 private:
  const Hypergraph& graph(size_t side) const {
    return (side == 0) != is_flipped ? problem.left : problem.right;
  }
  void find_orders(Budget& budget);
  void find_stars(Budget& budget);
};

}  // namespace generalize
