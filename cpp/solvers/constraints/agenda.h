// Which variable to branch on, and which independent parts are waiting to be solved.
#pragma once

#include "base/containers/union_find.h"
#include "solvers/constraints/domains.h"

namespace generalize {

Array<uint32_t> all_variables(const TableNetwork& network, Budget& budget);

// A variable is open while it has several values. A part is a set of open variables that shares no
// constraint with the others, nor, if all must differ, any value.
class Agenda {
 public:
  // Where the search stands. Going back to an earlier one restores the agenda.
  struct Mark {
    uint32_t part;
    uint32_t part_count;
    uint32_t first_open;
  };

  // `variables` are a part, or several.
  Agenda(const Domains& domains, Span<uint32_t> variables, Budget& budget);

  // The tightest open variable of the part at hand, or kNobody if that is solved.
  uint32_t choose();
  // Replaces the part at hand by its own parts, smallest first. `depth` is kept for each.
  void split(uint32_t depth);
  // Of the part at hand.
  uint32_t depth() const { return parts_[at_.part].depth; }
  Span<uint32_t> variables() const {
    return {order_.data() + at_.first_open, parts_[at_.part].end - at_.first_open};
  }
  // False if there is no other.
  bool next_part();

  // About what split() costs now, as Work.
  uint64_t cost_of_split() const { return variables().size() * split_cost_per_variable_; }

  Mark mark() const { return at_; }
  void undo(Mark mark) {
    at_ = mark;
    while (parts_.size() > mark.part_count) parts_.pop_back();
  }
  void reset() { undo({0, 1, 0}); }

 private:
  struct Part {
    uint32_t begin;  // in order_
    uint32_t end;
    uint32_t next;
    uint32_t depth;
  };

  void list_components();
  void join_those_that_share_values(UnionFind& groups);

  const Domains& domains_;
  Budget& budget_;
  uint64_t split_cost_per_variable_;
  Array<uint32_t> order_;
  Array<Part> parts_;
  Mark at_{0, 1, 0};

  Lists<uint32_t> components_;
  Array<uint32_t> reached_;
  uint64_t visit_ = 0;
  Array<uint64_t> variable_visits_;
  Array<uint64_t> constraint_visits_;
};

}  // namespace generalize
