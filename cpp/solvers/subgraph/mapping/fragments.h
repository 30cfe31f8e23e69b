// What is left to match, up to isomorphism.
#pragma once

#include "base/containers/array.h"
#include "base/containers/sequence_numbering.h"
#include "solvers/subgraph/mapping/partial_match.h"

namespace generalize {

// A fragment is a set of live edges that is connected through unmapped vertices. Its shape is its
// isomorphism class, with each mapped vertex held in place and taken for its mate.
struct Survey {
  // Of all fragments, sorted, first on side 0 and then on side 1. Where these are equal, so is the
  // weight that can still be matched.
  Array<uint32_t> shapes;
  // Of each live edge, and each of its ends. Where two are equal, an isomorphism of their fragments
  // sends one to the other.
  Array<uint32_t> edge_orbits;
  Array<uint32_t> vertex_orbits;
  // What the survey cost, in steps of the search.
  uint64_t work = 0;
};

// Remembers the fragments that it has seen. One thread at a time may use it, and none after it has
// thrown.
class Fragments {
 public:
  // On larger graphs a survey seldom pays, and its own lists would need a lease.
  static constexpr uint32_t kMostEdges = 1 << 14;

  Fragments(const GraphPair& graphs, Budget& budget);

  void survey(const PartialMatch& match, Survey& result, Budget& budget);
  size_t bytes() const;

 private:
  void collect(const PartialMatch& match, uint32_t first, Budget& budget);
  uint64_t record(const PartialMatch& match, Budget& budget);

  const GraphPair& graphs_;
  SequenceNumbering seen_;        // by their edges and mapped vertices
  PagedArray<uint32_t> records_;  // for each of those: its shape, and the orbits of its members
  PagedArray<uint32_t> record_starts_;
  SequenceNumbering shapes_;     // by their codes
  PagedArray<uint32_t> orbits_;  // for each of those: the orbit at each place of the code
  PagedArray<uint32_t> orbit_starts_;

  // The fragment at hand.
  Array<uint32_t> edges_;
  Array<uint32_t> vertices_;
  Array<uint32_t> key_;
  Array<uint32_t> place_of_vertex_;  // in vertices_, or kNone
  Array<uint8_t> is_collected_;      // of each edge
};

}  // namespace generalize
