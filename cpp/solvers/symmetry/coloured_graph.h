// The input of colour refinement and of the search for automorphisms.
#pragma once

#include <cstdint>

#include "base/containers/flat_map.h"
#include "base/containers/lists.h"
#include "base/containers/polled.h"

namespace generalize {

// Add the vertices and arcs, and then close() it. Colours and labels are any numbers, and are only
// compared for equality. Loops and parallel arcs are allowed. Once closed, threads may share it.
class ColouredGraph {
 public:
  struct Neighbour {
    uint32_t kind;  // stands for a label and a direction
    uint32_t vertex;
  };

  explicit ColouredGraph(Budget& budget)
      : budget_(&budget), colours_(budget), ends_(budget), palette_(budget), kinds_(budget) {}

  // Vertices are numbered from 0, in the order of these calls.
  uint32_t add_vertex(uint64_t colour) {
    colours_.push_back(palette_(colour));
    return size() - 1;
  }
  void add_arc(uint32_t from, uint32_t label, uint32_t to) {
    add_end(to, pair_key(label, kForward), from);
    add_end(from, pair_key(label, kBackward), to);
  }
  void add_edge(uint32_t one, uint32_t label, uint32_t other) {
    add_end(one, pair_key(label, kUndirected), other);
    add_end(other, pair_key(label, kUndirected), one);
  }
  // An arc that tells `from` apart by `to`, and not the reverse, as a state by its transitions.
  // Only for refinement.
  void add_transition(uint32_t from, uint32_t label, uint32_t to) {
    add_end(to, pair_key(label, kTransition), from);
    has_transitions_ = true;
  }
  void close() {
    neighbours_ = Lists<Neighbour>::gather(size(), *budget_, [&](auto&& add) {
      polled_loop(ends_.size(), *budget_, [&](size_t i) { add(ends_[i].at, ends_[i].neighbour); });
    });
    ends_ = Array<End>(*budget_);
  }

  uint32_t size() const { return static_cast<uint32_t>(colours_.size()); }
  // From 0 to colour_count() - 1, in order of first use.
  uint32_t colour(uint32_t vertex) const { return colours_[vertex]; }
  uint32_t colour_count() const { return palette_.size(); }
  uint32_t kind_count() const { return kinds_.size(); }
  bool is_closed() const { return neighbours_.size() == size(); }
  bool has_transitions() const { return has_transitions_; }
  // The vertices that this one helps to tell apart.
  Span<Neighbour> neighbours(uint32_t vertex) const { return neighbours_[vertex]; }
  // What one pass over the graph costs, in the units of an effort.
  size_t extent() const { return size() + neighbours_.item_count(); }

 private:
  enum Direction : uint32_t { kForward, kBackward, kUndirected, kTransition };
  struct End {
    uint32_t at;
    Neighbour neighbour;
  };

  void add_end(uint32_t at, uint64_t kind, uint32_t vertex) {
    budget_->poll(8);
    ends_.push_back({at, {kinds_(kind), vertex}});
  }

  Budget* budget_;
  Array<uint32_t> colours_;
  Array<End> ends_;
  Numbering palette_;
  Numbering kinds_;
  Lists<Neighbour> neighbours_;
  bool has_transitions_ = false;
};

}  // namespace generalize
