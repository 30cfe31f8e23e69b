// A mapping under construction, with the edges that it can still match and a bound on their weight.
#pragma once

#include <optional>

#include "solvers/subgraph/mapping/graph_pair.h"

namespace generalize {

// An edge is live until it is matched or can no longer be. It is attached if an end is mapped.
class PartialMatch {
 public:
  struct Mark {
    size_t changes;
    size_t classes;
    int64_t weight;
    int64_t live_bound;
  };
  struct Partner {
    uint32_t edge;
    uint32_t form;
  };
  // How far the partners of an edge have been listed.
  struct Cursor {
    uint32_t index = 0;
    uint32_t form = 0;
  };

  PartialMatch(const GraphPair& graphs, Budget& budget);

  int64_t weight() const { return weight_; }
  // On every answer that extends this one by live edges.
  int64_t bound() const { return weight_ + live_bound_; }
  bool is_live(uint32_t edge) const { return class_of_[edge] != kNone; }
  Span<uint32_t> mates() const { return mates_; }
  uint32_t live_degree(uint32_t unmapped_vertex) const;

  // Of side 0, the first edge that is live and attached, or kNone.
  uint32_t first_attached() const;
  // The same, attached or not.
  uint32_t first_live();
  // For a live edge of side 0.
  std::optional<Partner> next_partner(uint32_t edge, Cursor& cursor) const;

  void match(uint32_t edge, Partner partner);
  void give_up(Span<uint32_t> edges);
  Mark mark() const {
    return {static_cast<size_t>(trail_top_ - trail_.begin()), classes_.size(), weight_,
            live_bound_};
  }
  void undo(const Mark& mark);

 private:
  // The live edges of one label that have the same mapped vertices in the same roles.
  struct Class {
    std::array<uint32_t, 2> counts;
    std::array<uint32_t, 2> stars;  // that hold its edges; none if no end is mapped
    uint32_t parent;                // the class before the last end was mapped
    uint32_t label;
    uint32_t open_ends;
    // While a star is split: the first of its edges on each side.
    std::array<uint32_t, 2> first_moved = {kNone, kNone};
  };
  struct Change {
    uint32_t* cell;
    uint32_t old_value;
  };

  void set(uint32_t& cell, uint32_t value) {
    if (trail_top_ == trail_.end()) grow_trail();
    *trail_top_++ = {&cell, std::exchange(cell, value)};
  }
  void grow_trail();
  Span<uint32_t> holder(const Class& of, size_t side) const;
  bool fits(uint32_t edge, Partner partner) const;
  void count_degrees();
  void link(uint32_t vertex, uint32_t mate);
  void split(std::array<uint32_t, 2> stars);
  void move_on(uint32_t number, std::array<uint32_t, 2> stars);
  void complete(const Class& old);
  void recount(uint32_t number, std::array<uint32_t, 2> counts);
  void lower_degree(uint32_t star, size_t side);
  void retire(uint32_t edge);
  void touch(uint32_t label);
  void settle();

  const GraphPair& graphs_;
  Budget& budget_;
  int64_t weight_ = 0;
  int64_t live_bound_ = 0;
  Array<Class> classes_;  // never reallocated; the first are the labels
  Array<Change> trail_;   // in use up to trail_top_
  Change* trail_top_ = nullptr;

  // What the trail restores.
  Array<uint32_t> mates_;
  Array<uint32_t> class_of_;  // of each edge, or kNone
  Array<uint32_t> attached_;  // a bit for each edge of side 0
  uint32_t first_live_ = 0;
  Array<uint32_t> degrees_;  // the live edges of each star of an unmapped vertex
  // For each role, degree d and side: how many such stars have more than d.
  Array<std::array<uint32_t, 2>> above_;
  Array<uint32_t> capacities_;   // of each role: the most ends that can still be matched
  Array<uint32_t> class_pairs_;  // of each label: the most pairs by its classes
  Array<uint32_t> label_pairs_;  // the same, by its capacities too

  Array<uint32_t> first_above_;  // of each role
  Array<uint32_t> role_widths_;  // how many positions have it
  Array<uint32_t> next_moved_;   // of each edge
  Array<uint32_t> split_classes_;
  Array<uint32_t> orphans_;  // classes that may have edges on one side only
  Array<uint32_t> touched_labels_;
  Array<uint8_t> is_touched_;
};

}  // namespace generalize
