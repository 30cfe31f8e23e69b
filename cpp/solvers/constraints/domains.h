// The values that each variable of a TableNetwork can still take, as bitsets that are kept arc
// consistent and can be rolled back.
#pragma once

#include <vector>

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
  // A copy for another thread.
  Domains(const Domains& other, Budget& budget);

  // These propagate, and give false if no solution is left. Then only pop() may follow.
  // They throw LimitReached.
  bool start();
  bool assign(uint32_t variable, uint32_t value);
  bool remove(uint32_t variable, uint32_t value);

  // Below the first push(), changes are for good.
  void push() { levels_.push_back(trail_.size()); }
  void pop();
  uint64_t pops() const { return state_.pops; }
  size_t level() const { return levels_.size(); }
  const std::vector<Change>& trail() const { return trail_; }

  // For good, and without propagation: takes a set of values from every domain.
  void discard_values(const bits::Word* values);
  void disable(uint32_t constraint) { state_.revised_at[constraint] = kDisabled; }
  bool is_enabled(uint32_t constraint) const { return state_.revised_at[constraint] != kDisabled; }

  const TableNetwork& network() const { return network_; }
  uint32_t size(uint32_t variable) const { return state_.sizes[variable]; }
  bool contains(uint32_t variable, uint32_t value) const {
    return bits::test(set(variable), value);
  }
  const bits::Word* values(uint32_t variable) const { return set(variable); }
  uint32_t lowest(uint32_t variable) const;
  // Its constraints plus the failures that it had a part in.
  uint64_t weight(uint32_t variable) const { return state_.weights[variable]; }
  uint64_t failures() const { return state_.failures; }
  // Which to branch on first: the one with fewer values for its weight.
  bool is_tighter(uint32_t a, uint32_t b) const {
    return size(a) * weight(b) < size(b) * weight(a);
  }

 private:
  static constexpr uint64_t kDisabled = UINT64_MAX;
  static constexpr uint8_t kNotQueued = UINT8_MAX;

  struct State {
    std::vector<bits::Word> sets;
    std::vector<uint32_t> sizes;
    std::vector<uint32_t> saved_at;  // the level
    std::vector<uint64_t> weights;
    // A constraint needs revising only if a variable has changed since.
    std::vector<uint64_t> changed_at;
    std::vector<uint64_t> revised_at;
    uint64_t clock = 1;
    uint64_t failures = 0;
    uint64_t pops = 0;
  };

  const bits::Word* set(uint32_t variable) const { return &state_.sets[variable * words_]; }
  bits::Word* set(uint32_t variable) { return &state_.sets[variable * words_]; }

  void reserve();
  void record(uint32_t variable, uint32_t value);
  bits::Word* saved_set(size_t index);
  void save(uint32_t variable);
  void enqueue(uint32_t variable);
  bool narrow(uint32_t variable, const bits::Word* allowed);
  bool keep_only(uint32_t variable, uint32_t value);
  bool take_out(uint32_t variable, uint32_t value);
  bool narrow_to_tables();
  bool settle(bool consistent);
  bool propagate();
  bool spread_value(uint32_t variable);
  bool revise_pair(const TableNetwork::Constraint& constraint, uint32_t changed_column);
  bool revise_rows(const TableNetwork::Constraint& constraint);
  bool has_enough_values();

  const TableNetwork& network_;
  Budget& budget_;
  size_t words_;
  Lease lease_;
  Lease trail_lease_;
  Lease pages_lease_;
  State state_;
  std::vector<size_t> levels_;
  std::vector<Change> trail_;
  std::vector<std::vector<bits::Word>> saved_pages_;
  size_t saved_count_ = 0;

  // Small domains prune most and cost least, so there is a queue for each power of two.
  std::vector<std::vector<uint32_t>> queues_;
  uint64_t filled_queues_ = 0;
  std::vector<uint8_t> queue_of_;
  std::vector<bits::Word> supports_;
  std::vector<uint32_t> by_size_;
};

}  // namespace generalize
