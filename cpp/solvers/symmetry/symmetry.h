// Orbits of a graph's automorphisms, under the stabilizer of the choices that a search has made.
#pragma once

#include "base/containers/union_find.h"
#include "solvers/symmetry/refinement.h"

namespace generalize {

// An automorphism is a permutation of the vertices that keeps colours, arcs and labels. Only those
// count that respect every fix(), distinguish() and recolour() that has not been undone.
//
// `effort` caps the vertices and arcs that a call visits, give or take one refinement. With too
// little, an orbit comes out in pieces. Vertices of different orbits are never joined.
// One for each thread. It takes no steps, and a budget that has stopped leaves it no effort.
class Symmetry {
 public:
  struct Move {
    uint32_t from;
    uint32_t to;
  };

  // The graph must be closed, and outlive this. Costs one refinement.
  Symmetry(const ColouredGraph& graph, Budget& budget);

  // True proves that nothing moves, here and after any further choice. O(1).
  bool is_trivial() const { return left_.is_discrete(); }
  // A superset of the vertex's orbit, which lasts until the next call that is not const. O(1).
  Span<uint32_t> lookalikes(uint32_t vertex) const { return left_.members(left_.cell_of(vertex)); }

  // The vertex must stay in place. These three cost only what they split.
  void fix(uint32_t vertex) { distinguish({&vertex, 1}); }
  // The set must be mapped onto itself.
  void distinguish(Span<uint32_t> vertices);
  // A further colouring must be kept: one colour for each of the first vertices, and 0 for the
  // rest.
  void recolour(Span<uint32_t> colours);
  uint32_t mark() const { return left_.cell_count(); }
  void undo(uint32_t mark);

  // The orbit of one vertex, itself first. The results last until the next call of either.
  Span<uint32_t> orbit(uint32_t vertex, uint64_t effort);
  // For each vertex, the least of its orbit.
  Span<uint32_t> orbits(uint64_t effort);
  // The automorphisms that the last of those calls found and verified, each as the vertices that
  // it moves. They generate a group with these orbits, which need not be the whole group.
  const Lists<Move>& generators() const { return generators_; }

  // An effort that nearly always suffices: some dozens of passes over the graph.
  uint64_t ample_effort() const;
  // The effort spent so far, for a search that gives symmetry a share of its time.
  uint64_t work() const { return work_ + left_.work() + right_.work(); }

 private:
  // A vertex of `cell`, individualized on the left, is tried against each of that cell on the
  // right.
  struct Branching {
    uint32_t cell;
    uint32_t cells_before;  // the number of cells before the vertex was individualized
    uint32_t cells_after;
    uint32_t cursor;         // the place of the vertex in changed_
    uint32_t changed;        // the size of changed_ at that time
    uint32_t first_untried;  // where its images start in untried_
    uint64_t trace;          // the right must split in the same way
    uint32_t guess;          // the image that is tried first
    bool is_listed;          // the other images, which are seldom needed, have been put in untried_
  };

  void start(uint64_t effort);
  bool is_spent() const { return work() > limit_ || budget_.stopped(); }
  uint32_t least_in_orbit(uint32_t vertex);
  void find_orbits_in(uint32_t cell);
  static uint64_t individualize(Refinement& side, uint32_t vertex);
  bool map_onto(uint32_t image, uint64_t trace);
  bool follow(uint32_t image, uint64_t trace);
  bool choose(uint32_t& cursor);
  bool try_next(uint32_t& cursor);
  uint32_t guess_image(uint32_t vertex);
  bool keep_if_automorphism();
  bool keeps_arcs(Move move);

  const ColouredGraph& graph_;
  Budget& budget_;
  Refinement left_;  // the two are equal between calls
  Refinement right_;
  uint64_t work_ = 0;
  uint64_t limit_ = 0;

  Lists<Move> generators_;
  UnionFind orbits_;       // of the group that the generators generate
  Array<uint32_t> image_;  // the identity, except during a check
  Array<uint32_t> result_;
  Array<uint32_t> members_;
  Array<uint32_t> changed_;  // the vertices of the cells that either side has made
  Array<Branching> branchings_;
  Array<uint32_t> untried_;
  Array<Move> moves_;
  Array<uint64_t> mapped_arcs_;
  Array<uint64_t> wanted_arcs_;
};

}  // namespace generalize
