// Both graphs of a SubgraphProblem in one numbering, laid out for the mapping search.
// mapping_search.h defines the words.
#pragma once

#include <array>

#include "solvers/subgraph/model/hypergraph.h"

namespace generalize {

// Which graph has its edges decided by the search, and so is side 0. The lighter graph is usually
// best, since giving up one of its edges lowers the bound at once.
enum class Decided : uint8_t { kLighter, kHeavier };

// The edges and vertices of side 0 come first, and those of side 1 follow. The edges of side 0 are
// numbered in the order in which to decide them, and those of side 1 in the order in which to try
// them as partners. An edge stands here once, however many forms it has.
class BothGraphs {
 public:
  // A star is the set of edges in which one vertex has one role. Stars are numbered by vertex, and
  // then by role. An End says in which star of its vertex the edge lies.
  struct End {
    uint32_t vertex;
    uint32_t star;
  };

  BothGraphs(const SubgraphProblem& whole, Budget& budget, Decided decided = Decided::kLighter);

  uint32_t edge_count() const { return ends.size(); }
  uint32_t vertex_count() const { return static_cast<uint32_t>(first_stars.size() - 1); }
  size_t side_of(uint32_t edge) const { return edge < decided_edges ? 0 : 1; }
  int64_t weight(uint32_t edge) const { return problem.weights[labels[edge]]; }
  uint32_t form_count(uint32_t edge) const { return problem.form_counts[labels[edge]]; }
  Span<uint32_t> edges_at(uint32_t vertex) const {
    const uint32_t first = first_stars[vertex];
    const uint32_t count = star_edges.start(first_stars[vertex + 1]) - star_edges.start(first);
    return {count == 0 ? nullptr : star_edges[first].begin(), count};
  }
  // The vertex that a form of the edge has at that position.
  uint32_t end_in_form(uint32_t edge, uint32_t form, size_t position) const {
    return ends[edge][form_positions[labels[edge]][form * ends[edge].size() + position]].vertex;
  }
  // `edge` is of side 0, and `partner` of side 1.
  bool is_forbidden(uint32_t edge, uint32_t partner) const {
    return is_in_forbidden_pair[edge] != 0 &&
           problem.is_forbidden(is_flipped ? EdgePair{originals[partner], originals[edge]}
                                           : EdgePair{originals[edge], originals[partner]});
  }
  // Translates the mate of each vertex here into the image of each left vertex of the problem. Both
  // have kNone for a vertex that is not mapped.
  Unleased<uint32_t> images(Span<uint32_t> mates) const;

  const SubgraphProblem& problem;
  bool is_flipped;                // side 0 is the right graph
  uint32_t decided_edges = 0;     // the number of edges on side 0
  uint32_t decided_vertices = 0;  // the number of vertices on side 0

  // These have an entry for each edge.
  Array<uint32_t> labels;
  Array<uint32_t> originals;  // its number in its graph of the problem
  Array<uint8_t> is_in_forbidden_pair;
  Lists<End> ends;

  // The stars of vertex v are those from first_stars[v] up to first_stars[v + 1].
  Array<uint32_t> first_stars;
  Array<uint32_t> star_roles;
  Lists<uint32_t> star_edges;

  std::array<Lists<uint32_t>, 2> edges_of_label;  // for each side
  // For each label, its forms one after another. A form is given as the position that each of its
  // ends has in the first form.
  Lists<uint32_t> form_positions;

 private:
  const Hypergraph& graph(size_t side) const {
    return (side == 0) != is_flipped ? problem.left : problem.right;
  }
  void find_form_positions(Budget& budget);
  void find_stars(Budget& budget);
};

}  // namespace generalize
