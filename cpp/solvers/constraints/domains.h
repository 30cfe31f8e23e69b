// The values that each variable of a TableNetwork can still take, as bitsets that are kept
// consistent and can be rolled back.
#pragma once

#include "solvers/constraints/table_network.h"

namespace generalize {

class Domains {
 public:
  // How to take a change back. A level saves a whole set at most once for each variable.
  struct Change {
    uint32_t variable;
    uint32_t size;
    uint32_t saved_at;
    uint32_t value;  // the one that was taken out, or kNobody if the whole set was saved
  };

  // Call start() next.
  Domains(const TableNetwork& network, Budget& budget);
  // A copy for another thread, which can't go below the present level.
  Domains(const Domains& other, Budget& budget);

  // Before start(): narrows a domain to a set. False if nothing is left.
  bool restrict_to(uint32_t variable, const bits::Word* allowed);

  // These propagate, and give false if no solution is left. Then only pop() may follow.
  // They throw LimitReached.
  bool start();
  bool assign(uint32_t variable, uint32_t value);
  bool remove(uint32_t variable, uint32_t value) { return remove({&variable, 1}, {&value, 1}); }
  bool remove(Span<uint32_t> variables, Span<uint32_t> values);
  // Revises from every variable, for after a rise of the limit below.
  bool propagate_all();

  // Only a domain of at most so many values narrows others. 1 is forward checking, and no limit,
  // the default, is arc consistency.
  void propagate_up_to(uint32_t size) { largest_propagated_ = size; }

  // Below the first push(), changes are for good.
  void push() { levels_.push_back(trail_.size()); }
  void pop();
  void pop_to(size_t lower) {
    while (level() > lower) pop();
  }
  size_t level() const { return levels_.size(); }
  const Array<Change>& trail() const { return trail_; }

  // For good, and without propagation: takes a set of values from every domain.
  void discard_values(const bits::Word* values);
  void disable(uint32_t constraint) { revised_at_[constraint] = kDisabled; }
  bool is_enabled(uint32_t constraint) const { return revised_at_[constraint] != kDisabled; }

  const TableNetwork& network() const { return network_; }
  uint32_t size(uint32_t variable) const { return states_[variable].size; }
  bool contains(uint32_t variable, uint32_t value) const {
    return bits::test(values(variable), value);
  }
  const bits::Word* values(uint32_t variable) const { return sets_.data() + variable * words_; }
  // The value that has `rank` lower ones.
  uint32_t lowest(uint32_t variable, uint32_t rank = 0) const {
    assert(rank < size(variable));
    for (uint32_t i = 0;; ++i) {
      for (bits::Word word = values(variable)[i]; word != 0; word &= word - 1) {
        if (rank-- == 0) return i * bits::kWordBits + bits::lowest(word);
      }
    }
  }
  // The sum of the sizes.
  uint64_t total_size() const;
  uint64_t failures() const { return failures_; }
  // The cost of propagation so far.
  Work work() const { return work_; }
  // Which to branch on first, by dom/wdeg: the one with fewer values for its weight.
  bool is_tighter(uint32_t a, uint32_t b) const {
    return size(a) * states_[b].weight < size(b) * states_[a].weight;
  }

 private:
  static constexpr uint64_t kDisabled = UINT64_MAX;
  static constexpr uint32_t kNotQueued = UINT32_MAX;

  struct State {
    uint32_t size;
    uint32_t saved_at;  // the level
    uint64_t weight;    // its constraints plus the failures that it had a part in
    uint64_t changed_at;
    uint32_t queue;
  };

  bits::Word* set(uint32_t variable) { return sets_.data() + variable * words_; }
  void spend(size_t work) {
    work_ += work;
    budget_.poll(work);
  }

  void save(uint32_t variable);
  void enqueue(uint32_t variable);
  bool narrow(uint32_t variable, const bits::Word* allowed);
  bool keep_only(uint32_t variable, uint32_t value);
  bool take_out(uint32_t variable, uint32_t value);
  bool narrow_to_tables();
  bool settle(bool consistent);
  bool propagate();
  bool revise_from(uint32_t variable);
  bool spread_value(uint32_t variable);
  bool revise_pair(const TableNetwork::Constraint& constraint, uint32_t changed_column);
  bool revise_rows(const TableNetwork::Constraint& constraint);
  void blame(Span<uint32_t> variables);
  bool check_hall_sets();
  bool find_hall_sets();

  const TableNetwork& network_;
  Budget& budget_;
  size_t words_;
  uint32_t largest_propagated_ = UINT32_MAX;
  Array<bits::Word> sets_;
  Array<State> states_;
  // A constraint needs revising only if a variable has changed since.
  Array<uint64_t> revised_at_;
  uint64_t clock_ = 1;
  uint64_t failures_ = 0;
  Work work_ = 0;

  Array<size_t> levels_;
  Array<Change> trail_;
  Array<bits::Word> saved_sets_;
  size_t saved_words_ = 0;

  // Small domains prune most and cost least, so there is a queue for each power of two.
  Array<Unleased<uint32_t>> queues_;
  uint64_t filled_queues_ = 0;
  Array<bits::Word> supports_;
  Array<uint32_t> first_of_size_;  // lists of variables, for find_hall_sets()
  Array<uint32_t> next_of_size_;
};

}  // namespace generalize
