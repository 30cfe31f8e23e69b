// The order in which a SAT solver guesses its variables: those of the latest conflicts first.
//
// It is a list in which such variables move to the front, so nothing is sorted as a search goes
// back, and a problem with few conflicts pays almost nothing for it.
#pragma once

#include <algorithm>

#include "base/containers/array.h"

namespace generalize::sat {

class ActivityOrder {
 public:
  static constexpr uint32_t kEnd = UINT32_MAX;

  explicit ActivityOrder(Budget& budget) : links_(budget) {}

  // The new variable comes last.
  void add() {
    const auto variable = static_cast<uint32_t>(links_.size());
    links_.push_back({last_, kEnd, --lowest_rank_});
    (last_ == kEnd ? first_ : links_[last_].next) = variable;
    last_ = variable;
    if (cursor_ == kEnd) cursor_ = variable;
  }

  // They must have values, and keep their order among each other.
  void move_to_front(Array<uint32_t>& variables) {
    std::sort(variables.begin(), variables.end(),
              [&](uint32_t a, uint32_t b) { return links_[a].rank < links_[b].rank; });
    for (const uint32_t variable : variables) {
      Link& link = links_[variable];
      if (variable == first_) continue;
      if (variable == cursor_) cursor_ = link.next;
      links_[link.previous].next = link.next;
      (link.next == kEnd ? last_ : links_[link.next].previous) = link.previous;
      link = {kEnd, first_, ++highest_rank_};
      first_ = links_[first_].previous = variable;
    }
  }

  // For a variable that has lost its value.
  void reopen(uint32_t variable) {
    if (cursor_ == kEnd || links_[variable].rank > links_[cursor_].rank) cursor_ = variable;
  }

  // Gives kEnd if none is open.
  template <class IsOpen>
  uint32_t first_open(const IsOpen& is_open) {
    while (cursor_ != kEnd && !is_open(cursor_)) cursor_ = links_[cursor_].next;
    return cursor_;
  }

 private:
  struct Link {
    uint32_t previous;
    uint32_t next;
    int64_t rank;  // it falls along the list
  };

  Array<Link> links_;
  uint32_t first_ = kEnd;
  uint32_t last_ = kEnd;
  uint32_t cursor_ = kEnd;  // all before it have values
  int64_t highest_rank_ = 0;
  int64_t lowest_rank_ = 0;
};

}  // namespace generalize::sat
