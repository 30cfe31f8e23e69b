// The state of the mapping search at one node: the links made so far, the edges that are still
// live, and a bound on what they can add. Every change is written to a trail, so that backtracking
// can undo it. mapping_search.h defines the words.
#pragma once

#include <optional>

#include "solvers/subgraph/mapping/both_graphs.h"

namespace generalize {

class PartialMapping {
 public:
  // A state to which undo() can go back.
  struct Mark {
    size_t changes;
    size_t classes;
    int64_t weight;
    int64_t live_bound;
  };
  // An edge of side 1, in one of its forms.
  struct Partner {
    uint32_t edge;
    uint32_t form;
  };
  // How far the partners of an edge have been listed.
  struct Cursor {
    uint32_t index = 0;
    uint32_t form = 0;
  };

  PartialMapping(const BothGraphs& graphs, Budget& budget);

  // The weight of the edges that are matched.
  int64_t weight() const { return weight_; }
  // A bound on every answer that adds only live edges to this one.
  int64_t bound() const { return weight_ + live_bound_; }
  bool is_live(uint32_t edge) const { return class_of_[edge] != kNone; }
  // The mate of each vertex of both sides, or kNone.
  Span<uint32_t> mates() const { return mates_; }
  // The number of live edges at the vertex.
  uint32_t live_degree(uint32_t unmapped_vertex) const;

  // The first attached edge of side 0, or kNone.
  uint32_t first_attached() const;
  // The first live edge of side 0, or kNone.
  uint32_t first_live();
  // The next partner with which a live edge of side 0 can be matched. It advances the cursor.
  std::optional<Partner> next_partner(uint32_t edge, Cursor& cursor) const;

  // Links the ends of the two edges. Any other pair whose ends are then all linked is matched too.
  void match(uint32_t edge, Partner partner);
  void give_up(Span<uint32_t> edges);
  Mark mark() const {
    return {static_cast<size_t>(trail_top_ - trail_.begin()), classes_.size(), weight_,
            live_bound_};
  }
  void undo(const Mark& mark);

 private:
  // A class holds the live edges, of both sides, that have the same label and the same mapped
  // vertices in the same roles, where a vertex and its mate count as the same. At first there is
  // one class for each label. A new link moves the edges at its vertices into child classes.
  struct Class {
    std::array<uint32_t, 2> counts;  // of its edges on each side
    std::array<uint32_t, 2> stars;   // the two stars whose link made it, or kNone for a first class
    uint32_t parent;
    uint32_t label;
    uint32_t unmapped_ends;  // of each of its edges
    // During split(), the edges that leave the class form a list on each side, which starts here
    // and goes on in next_moved_.
    std::array<uint32_t, 2> first_moved = {kNone, kNone};
  };
  // An entry of the trail.
  struct Change {
    uint32_t* word;
    uint32_t old_value;
  };

  void set(uint32_t& word, uint32_t value) {
    if (trail_top_ == trail_.end()) grow_trail();
    *trail_top_++ = {&word, std::exchange(word, value)};
  }
  void grow_trail();
  Span<uint32_t> superset(const Class& of, size_t side) const;
  bool fits(uint32_t edge, Partner partner) const;
  void count_degrees();
  void link(uint32_t vertex, uint32_t mate);
  void split(std::array<uint32_t, 2> stars);
  void move_to_child(uint32_t number, std::array<uint32_t, 2> stars);
  void count_matches(const Class& old);
  void recount(uint32_t number, std::array<uint32_t, 2> counts);
  void lower_degree(uint32_t star, size_t side);
  void retire(uint32_t edge);
  void touch(uint32_t label);
  void settle();

  const BothGraphs& graphs_;
  Budget& budget_;
  bool uses_degree_sequences_;
  int64_t weight_ = 0;
  int64_t live_bound_ = 0;  // on the weight that the live edges can add
  Array<Class> classes_;    // the trail points into it, so it must never reallocate
  Array<Change> trail_;     // in use up to trail_top_
  Change* trail_top_ = nullptr;

  // The trail restores these.
  Array<uint32_t> mates_;
  Array<uint32_t> class_of_;  // for each edge, or kNone if it is not live
  Array<uint32_t> attached_;  // a bit for each edge of side 0
  uint32_t first_live_ = 0;   // no edge before it is live
  Array<uint32_t> degrees_;   // for each star of an unmapped vertex, its number of live edges
  // above_[first_above_[role] + d][side] counts those stars that have more than d live edges.
  Array<std::array<uint32_t, 2>> above_;
  Array<uint32_t> capacities_;   // for each role, the most ends that can still be matched in it
  Array<uint32_t> class_pairs_;  // for each label, the most pairs that its classes allow
  Array<uint32_t> label_pairs_;  // for each label, the most that the capacities allow as well

  // These two are constant, and have an entry for each role.
  Array<uint32_t> first_above_;
  Array<uint32_t> role_widths_;  // how many positions of its label have the role

  // These are scratch space within one call of match() or give_up().
  Array<uint32_t> next_moved_;
  Array<uint32_t> split_classes_;
  Array<uint32_t> one_sided_;  // the classes that may have been left with edges on one side only
  Array<uint32_t> touched_labels_;  // those whose label_pairs_ may be out of date
  Array<uint8_t> is_touched_;
};

}  // namespace generalize
