// A heaviest common subsequence of many goals, by branch and bound. A tuple is picked one goal at a
// time, and the bound is that of sequences.h. Of the nodes that reach the same positions in all
// goals, only the best goes on: dominance, as in dynamic programming.
#include <algorithm>

#include "algorithms/many_goals/uncut/sequences.h"
#include "algorithms/many_goals/uncut/tuples.h"
#include "solvers/incumbent.h"
#include "solvers/tree_search.h"
#include "terms/shapes.h"

namespace generalize {
namespace {

// A larger record of positions prunes more, and leaves the cache.
constexpr size_t kMostPlaces = size_t{1} << 21;

// Positions, tuple by tuple and goal by goal. The last tuple may be unfinished.
using Picks = Unleased<uint32_t>;

class AlignmentSpace {
 public:
  struct Node {
    Picks picks;
    Unleased<uint32_t> from;  // for each goal, the position after its last pick
    Value value = 0;          // of the finished tuples
    Value bound = 0;
    Lease lease;
    uint32_t next = 0;  // the position to try, in the goal whose turn it is
  };

  AlignmentSpace(const Sequences& sequences, Incumbent<Picks>& best, Budget& budget)
      : sequences_(sequences),
        best_(best),
        budget_(budget),
        shapes_(sequences.store, budget),
        places_(budget),
        values_(budget) {}

  Branch branch(Node& parent, Node& child) {
    const size_t count = sequences_.goals.size();
    const size_t goal = parent.picks.size() % count;
    if (parent.bound <= best_.value() || parent.next == sequences_.goals[goal].size())
      return Branch::kExhausted;
    const uint32_t position = parent.next++;
    assert(position >= parent.from[goal]);
    const uint32_t* tuple = parent.picks.data() + parent.picks.size() - goal;
    if (goal > 0 && sequences_.classes[goal][position] != sequences_.classes[0][tuple[0]])
      return Branch::kClosed;

    budget_.poll(parent.picks.size() + 16 * count);
    child = parent;
    child.picks.push_back(position);
    child.lease = Lease(budget_, bytes_for(child.picks.capacity() + count, sizeof(uint32_t)));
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
    if (places_.size() >= most_places_) {
      places_.clear();
      values_.clear();
    }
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
  Shapes shapes_;
  Numbering places_;
  Array<Value> values_;
  // A small share of the memory, as other threads have such a record too.
  size_t most_places_ = std::min(kMostPlaces, budget_.memory_left() / 1024);
};

}  // namespace

void align_tuples(const TermStore& store, const Array<Goal>& goals, const Criteria& criteria,
                  Tuples& best, Budget& budget) {
  Sequences sequences(store, goals, criteria, budget);
  if (!sequences.fill_tables(budget)) return;
  AlignmentSpace::Node root;
  root.from.resize(goals.size());
  root.bound = std::min(best.bound, sequences.bound(root.from));
  const auto report = [&budget, bound = root.bound](Value value) { budget.report({value, bound}); };
  report(best.value);
  Incumbent<Picks> found(best.value, {}, report);
  best.bound = root.bound;
  within_memory(budget, [&] {
    best.bound = TreeSearch<AlignmentSpace>(std::move(root), budget)
                     .run([&](Budget& own) { return AlignmentSpace(sequences, found, own); })
                     .value_or(0);
  });
  if (found.value() > best.value) best.members.assign(goals.size(), {});
  for (size_t i = 0; i < found.answer().size(); ++i)
    best.members[i % goals.size()].push_back(found.answer()[i]);
  best.value = found.value();
  best.bound = std::max(best.value, best.bound);
}

}  // namespace generalize
