// A heaviest common subsequence of many goals, by branch and bound. A tuple is picked one goal at a
// time. The bound is the least of the optima of the first goal's rest with each other goal's rest.
#include <algorithm>

#include "algorithms/many_goals/tuples.h"
#include "algorithms/problem/blocks.h"
#include "algorithms/problem/weights.h"
#include "solvers/incumbent.h"
#include "solvers/tree_search.h"
#include "terms/shapes.h"

namespace generalize {
namespace {

struct Sequences {
  Sequences(const TermStore& terms, const std::vector<Goal>& given, const Criteria& criteria,
            Budget& budget)
      : store(terms), goals(given), by_tau(criteria.measure == Measure::kTau), lease(budget) {
    Classifier classifier(store, likeness_for(criteria), budget);
    for (const Goal& goal : goals) {
      classes.emplace_back();
      for (const TermId literal : goal) classes.back().push_back(classifier.classify(literal));
    }
  }

  bool fill_tables(Budget& budget) {
    CommonTau common_tau(store, budget);
    for (size_t k = 1; k < goals.size(); ++k) {
      const size_t width = goals[k].size() + 1;
      lease.grow(bytes_for(goals[0].size() + 1, width * sizeof(Value)));
      std::vector<Value>& table = tables.emplace_back();
      table.reserve((goals[0].size() + 1) * width);
      table.resize(width);
      for (size_t i = goals[0].size(); i-- > 0;) {
        if (!budget.step(4 * width)) return false;
        table.resize(table.size() + width);
        Value* row = table.data() + table.size() - width;
        const Value* later = row - width;
        for (size_t j = width - 1; j-- > 0;) {
          row[j] = std::max(row[j + 1], later[j]);
          if (classes[0][i] != classes[k][j]) continue;
          const Value weight = by_tau ? common_tau({goals[0][i], goals[k][j]}) : 1;
          row[j] = std::max(row[j], add_values(weight, later[j + 1]));
        }
      }
    }
    return true;
  }

  // No common subsequence of the goals from these positions on is worth more.
  Value bound(const std::vector<uint32_t>& from) const {
    Value least = kValueOverflow;
    for (size_t k = 1; k < goals.size(); ++k) {
      least = std::min(
          least, tables[k - 1][(goals[0].size() - from[0]) * (goals[k].size() + 1) + from[k]]);
    }
    return least;
  }

  const TermStore& store;
  const std::vector<Goal>& goals;
  bool by_tau;
  Lease lease;
  std::vector<std::vector<uint32_t>> classes;
  std::vector<std::vector<Value>> tables;  // a row for each rest of the first goal, shortest first
};

// Positions, tuple by tuple and goal by goal. The last tuple may be unfinished.
using Picks = std::vector<uint32_t>;

class AlignmentSpace {
 public:
  struct Node {
    Picks picks;
    std::vector<uint32_t> from;  // for each goal, the position after its last pick
    Value value = 0;             // of the finished tuples
    Value bound = 0;
    uint32_t next = 0;  // the position to try, in the goal whose turn it is
  };

  AlignmentSpace(const Sequences& sequences, Incumbent<Picks>& best, Budget& budget)
      : sequences_(sequences),
        best_(best),
        budget_(budget),
        lease_(budget),
        shapes_(sequences.store, budget) {}

  Branch branch(Node& parent, Node& child) {
    const size_t count = sequences_.goals.size();
    const size_t goal = parent.picks.size() % count;
    if (parent.bound <= best_.value() || parent.next == sequences_.goals[goal].size())
      return Branch::kExhausted;
    const uint32_t position = parent.next++;
    const uint32_t* tuple = parent.picks.data() + parent.picks.size() - goal;
    if (goal > 0 && sequences_.classes[goal][position] != sequences_.classes[0][tuple[0]])
      return Branch::kClosed;

    budget_.poll(parent.picks.size() + 16 * count);
    child = parent;
    child.picks.push_back(position);
    child.from[goal] = position + 1;
    const Value weight = weigh(child.picks.data() + parent.picks.size() - goal, goal + 1);
    // No later literal can add more than one that loses nothing.
    if (goal > 0 && weight == weigh(tuple, goal)) parent.next = sequences_.goals[goal].size();
    child.bound = std::min(
        parent.bound, add_values(add_values(parent.value, weight), sequences_.bound(child.from)));
    if (child.bound <= best_.value()) return Branch::kClosed;
    child.next = child.from[(goal + 1) % count];
    if (goal + 1 < count) return Branch::kOpen;
    child.value = add_values(parent.value, weight);
    best_.offer(child.value, child.picks);
    return is_best_so_far(child) ? Branch::kOpen : Branch::kClosed;
  }
  static int64_t bound(const Node& node) { return node.bound; }

 private:
  Value weigh(const uint32_t* tuple, size_t length) {
    if (!sequences_.by_tau) return 1;
    Shapes::Shape shape = shapes_.of(sequences_.goals[0][tuple[0]]);
    for (size_t k = 1; k < length; ++k)
      shape = shapes_.meet(shape, shapes_.of(sequences_.goals[k][tuple[k]]));
    return shapes_.tau(shape);
  }

  // Among the nodes that reached the same positions. The record starts afresh when it grows large.
  bool is_best_so_far(const Node& node) {
    constexpr size_t kBytesPerEntry = 192;
    constexpr size_t kMostEntries = size_t{1} << 21;
    if (places_.size() >= kMostEntries || !budget_.fits(places_.size() * kBytesPerEntry)) {
      places_.clear();
      values_.clear();
    }
    longest_ = std::max(longest_, node.picks.size());
    entries_ = std::max<size_t>(entries_, places_.size());
    lease_.resize(entries_ * kBytesPerEntry / 2 +
                  bytes_for(longest_, 2 * longest_ * sizeof(uint32_t)));
    uint32_t place = UINT32_MAX;
    for (const uint32_t position : node.from) place = places_(pair_key(place, position));
    values_.resize(places_.size());
    if (values_[place] >= node.value) return false;
    values_[place] = node.value;
    return true;
  }

  const Sequences& sequences_;
  Incumbent<Picks>& best_;
  Budget& budget_;
  Lease lease_;
  Shapes shapes_;
  Numbering places_;
  std::vector<Value> values_;
  size_t entries_ = 0;
  size_t longest_ = 0;
};

}  // namespace

void align_tuples(const TermStore& store, const std::vector<Goal>& goals, const Criteria& criteria,
                  Tuples& best, Budget& budget) {
  Sequences sequences(store, goals, criteria, budget);
  if (!sequences.fill_tables(budget)) return;
  AlignmentSpace::Node root;
  root.from.resize(goals.size());
  root.bound = std::min(best.bound, sequences.bound(root.from));
  const auto report = [&budget, bound = root.bound](Value value) { budget.report({value, bound}); };
  report(best.value);
  Incumbent<Picks> found(best.value, {}, report);
  const std::optional<Value> unsearched =
      TreeSearch<AlignmentSpace>(std::move(root), budget).run([&](Budget& own) {
        return AlignmentSpace(sequences, found, own);
      });
  if (found.value() > best.value) best.members.assign(goals.size(), {});
  for (size_t i = 0; i < found.answer().size(); ++i)
    best.members[i % goals.size()].push_back(found.answer()[i]);
  best.value = found.value();
  best.bound = std::max(best.value, unsearched.value_or(0));
}

}  // namespace generalize
