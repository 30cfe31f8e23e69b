// Surveys: they describe the rest of the problem at a node of the mapping search, up to
// isomorphism. mapping_search.h defines the words.
//
// A fragment is a maximal set of live edges that is connected through unmapped vertices. Its shape
// is a number for its isomorphism class. An isomorphism must send each mapped vertex to itself or
// to its mate, so fragments on different sides have the same shape only if one can be matched with
// the other.
#pragma once

#include "base/containers/array.h"
#include "base/containers/sequence_numbering.h"
#include "solvers/subgraph/mapping/partial_mapping.h"

namespace generalize {

// Fragments that are isomorphic nearly always get the same shape, and others never do.
struct Survey {
  // The sorted shapes of the fragments on side 0, then kNone, and then those on side 1. Two nodes
  // with equal lists can still match the same weight.
  Unleased<uint32_t> shapes;
  // A number for each live edge, and for each end of one. If two edges or vertices have the same
  // number, an isomorphism between their fragments sends one to the other.
  Unleased<uint32_t> edge_orbits;
  Unleased<uint32_t> vertex_orbits;
};

// It makes surveys, and remembers the fragments that it has seen, since most of them are the same
// from one node to the next. One thread at a time may use it, and none after it has thrown.
class Fragments {
 public:
  // On larger graphs a survey seldom pays, and its own lists would need a lease.
  static constexpr uint32_t kMostEdges = 1 << 14;

  Fragments(const BothGraphs& graphs, Budget& budget);

  void survey(const PartialMapping& mapping, Survey& result, Budget& budget);
  size_t bytes() const;

 private:
  void collect(const PartialMapping& mapping, uint32_t first, Budget& budget);
  void record(const PartialMapping& mapping, Budget& budget);

  const BothGraphs& graphs_;
  // A fragment is recognized by its edges and mapped vertices. Its record has its shape, the orbits
  // of its edges, and then those of its vertices.
  SequenceNumbering seen_;
  PagedArray<uint32_t> records_;
  PagedArray<uint32_t> record_starts_;
  // A shape is recognized by its code. orbits_ has the orbit of each element, in the code's order.
  SequenceNumbering shapes_;
  PagedArray<uint32_t> orbits_;
  PagedArray<uint32_t> orbit_starts_;

  // These describe the fragment that was collected last.
  Unleased<uint32_t> edges_;
  Unleased<uint32_t> vertices_;
  Unleased<uint32_t> key_;              // for seen_, and later for shapes_
  Unleased<uint32_t> place_of_vertex_;  // its index in vertices_, or kNone
  Unleased<uint8_t> is_collected_;      // for each edge, during one survey
};

}  // namespace generalize
