// Depth-first branch and bound. Each literal of the first goal in turn takes a tuple of partners
// and a way to cut it, or stays out. The bound is what the best open literals of each class could
// be worth. The tree is far too large on all but small goals, so the search runs twice: to extend
// the answer that it is given, and then from nothing.
#include "algorithms/many_goals/tuple_search.h"

#include <algorithm>
#include <numeric>

#include "algorithms/many_goals/sequences.h"
#include "algorithms/many_goals/tuple_cuts.h"
#include "algorithms/problem/weights.h"
#include "base/containers/polled.h"

namespace generalize {
namespace {

// In visits to a term. More effort proves larger cases optimal, and delays all others.
constexpr uint64_t kEffortToProve = 1 << 20;
constexpr uint64_t kEffortToImprove = 1 << 15;
constexpr uint64_t kEffortToWeigh = 1 << 16;
// With more literals in the first goal, a proof seldom comes, and the effort would be wasted.
constexpr size_t kMostRowsToProve = 7;

class TupleSearch {
 public:
  TupleSearch(TermStore& store, const Array<Goal>& goals, const Array<Members>& classes,
              const Criteria& criteria, Optimum limit, Budget& budget)
      : store_(store),
        goals_(goals),
        classes_(classes),
        criteria_(criteria),
        limit_(limit),
        budget_(budget),
        cuts_(store, criteria, budget),
        rows_(budget),
        by_worth_(budget),
        odometers_(budget),
        frames_(budget) {}

  bool run(bool keep_shared, Generalization& answer) {
    for (size_t i = 0; i < answer.literals.size(); ++i) {
      for (const Array<uint32_t>& partners : answer.partners) best_.tuples.push_back(partners[i]);
    }
    for (size_t i = 0; i < answer.variables.size(); ++i) {
      terms_.clear();
      for (const Goal& images : answer.images) terms_.push_back(images[i]);
      best_.variables.push_back(cuts_.node(terms_));
    }
    deepen_best();
    bool finished = false;
    if (!is_unbeatable() && list_rows()) {
      if (criteria_.injective) search(best_, kEffortToImprove);
      const uint64_t effort = rows_.size() <= kMostRowsToProve ? kEffortToProve : kEffortToImprove;
      finished = search({}, criteria_.ordered ? UINT64_MAX : effort);
      deepen_best();
    }
    write(keep_shared, answer);
    return finished || is_unbeatable();
  }

 private:
  using Node = TupleCuts::Node;

  struct Answer {
    Array<uint32_t> tuples;  // positions, tuple by tuple and goal by goal
    Array<Node> variables;
    Value value = 0;
  };
  // A literal of the first goal.
  struct Row {
    uint32_t position;
    uint32_t class_number;
    Value worth;  // at most
  };
  struct Frame {
    enum Phase : uint8_t { kNew, kPaired, kLeftOut };
    uint32_t row;
    Value value;  // of the rows before, as are the variables and the mark
    size_t variables;
    TupleCuts::Mark mark;
    Phase phase = kNew;
    Value rest = 0;  // a bound on the rows after, given this one's tuple
  };

  size_t width() const { return goals_.size(); }

  Node literals_at(const uint32_t* tuple) {
    terms_.clear();
    for (size_t goal = 0; goal < width(); ++goal) terms_.push_back(goals_[goal][tuple[goal]]);
    return cuts_.node(terms_);
  }
  Node last_literals() { return literals_at(&held_[held_.size() - width()]); }
  Value weigh(Node literals) {
    return criteria_.measure == Measure::kSize ? 1 : cuts_.tau(literals);
  }

  Array<Node> load(const Answer& answer) {
    Array<Node> literals;
    for (size_t at = 0; at < answer.tuples.size(); at += width())
      literals.push_back(literals_at(&answer.tuples[at]));
    cuts_.load(literals, answer.variables);
    return literals;
  }

  void deepen_best() {
    const Array<Node> literals = load(best_);
    cuts_.deepen();
    best_.variables = cuts_.variables();
    best_.value = 0;
    for (const Node tuple : literals) best_.value = add_values(best_.value, weigh(tuple));
  }

  void write(bool keep_shared, Generalization& answer) {
    Array<uint32_t> order(best_.tuples.size() / width());
    std::iota(order.begin(), order.end(), 0);
    polled_sort(order, budget_, [&](size_t tuple) { return best_.tuples[tuple * width()]; });
    Members partners(width());
    Array<Node> literals;
    for (const size_t tuple : order) {
      const uint32_t* positions = &best_.tuples[tuple * width()];
      literals.push_back(literals_at(positions));
      for (size_t goal = 0; goal < width(); ++goal) partners[goal].push_back(positions[goal]);
    }
    answer.literals = cuts_.build(store_, literals, keep_shared);
    answer.partners = std::move(partners);
  }

  bool can_win(Value bound, size_t variables) const {
    bound = std::min(bound, limit_.value);
    if (bound != best_.value) return bound > best_.value;
    if (bound == limit_.value) variables = std::max(variables, limit_.variables);
    return criteria_.min_vars && variables < best_.variables.size();
  }
  bool is_unbeatable() const { return !can_win(limit_.value, 0); }

  // False if a limit came first.
  bool list_rows() {
    CommonTau common_tau(store_, budget_);
    cuts_.allow(kEffortToWeigh);
    for (uint32_t number = 0; number < classes_.size(); ++number) {
      for (const uint32_t position : classes_[number][0]) {
        const TermId literal = goals_[0][position];
        Value worth = criteria_.measure == Measure::kSize ? 1 : store_.tau(literal);
        for (size_t goal = 1; worth > 1 && goal < width(); ++goal) {
          if (!cuts_.spend(classes_[number][goal].size())) break;
          Value most = 0;
          for (const uint32_t other : classes_[number][goal])
            most = std::max(most, common_tau({literal, goals_[goal][other]}));
          worth = std::min(worth, most);
        }
        rows_.push_back({position, number, worth});
        by_worth_.push_back(by_worth_.size());
      }
    }
    polled_sort(rows_, budget_, [](const Row& row) { return row.position; });
    polled_sort(by_worth_, budget_, [&](uint32_t row) { return -rows_[row].worth; });
    odometers_.resize(cells_for(rows_.size(), width()));
    return !criteria_.ordered ||
           sequences_.emplace(store_, goals_, criteria_, budget_).fill_tables(budget_);
  }

  // What the rows from `first` on can add to the tuples that are held.
  Value bound_from(uint32_t first) {
    if (first == rows_.size()) return 0;
    if (criteria_.ordered) {
      scratch_.assign(1, rows_[first].position);
      for (size_t goal = 1; goal < width(); ++goal) scratch_.push_back(first_open(goal));
      return sequences_->bound(scratch_);
    }
    cuts_.spend(1 + rows_.size() / 8);
    scratch_ = room_;
    Value bound = 0;
    for (const uint32_t index : by_worth_) {
      const Row& row = rows_[index];
      if (index < first || is_held_[0][row.position] || scratch_[row.class_number] == 0) continue;
      --scratch_[row.class_number];
      bound = add_values(bound, row.worth);
    }
    return bound;
  }

  uint32_t first_open(size_t goal) const {
    return criteria_.ordered && !held_.empty() ? held_[held_.size() - width() + goal] + 1 : 0;
  }

  // Moves a digit of the row's odometer to the first open literal from `index` on.
  bool seek(uint32_t row, size_t goal, uint32_t index) {
    const Array<uint32_t>& members = classes_[rows_[row].class_number][goal];
    for (; index < members.size(); ++index) {
      budget_.poll(2);
      if (members[index] >= first_open(goal) && !is_held_[goal][members[index]]) break;
    }
    odometers_[row * width() + goal] = index;
    return index < members.size();
  }

  // Holds the row's first tuple, or the one after its last.
  bool hold_next_tuple(uint32_t row, bool is_first) {
    const uint32_t* digits = &odometers_[row * width()];
    size_t goal = is_first ? 0 : width() - 1;
    while (goal > 0 && !seek(row, goal, digits[goal] + 1)) --goal;
    if (is_first ? is_held_[0][rows_[row].position] : goal == 0) return false;
    while (++goal < width()) {
      if (!seek(row, goal, 0)) return false;
    }
    held_.push_back(rows_[row].position);
    for (goal = 1; goal < width(); ++goal)
      held_.push_back(classes_[rows_[row].class_number][goal][digits[goal]]);
    set_held(&held_[held_.size() - width()], rows_[row].class_number, true);
    return true;
  }

  void set_held(const uint32_t* tuple, uint32_t class_number, bool is_held) {
    for (size_t goal = 0; goal < width(); ++goal) {
      assert(is_held_[goal][tuple[goal]] != is_held);
      is_held_[goal][tuple[goal]] = is_held;
    }
    assert(!is_held || room_[class_number] > 0);
    room_[class_number] = is_held ? room_[class_number] - 1 : room_[class_number] + 1;
  }

  void release_tuple(const Frame& frame) {
    cuts_.undo(frame.mark);
    set_held(&held_[held_.size() - width()], rows_[frame.row].class_number, false);
    held_.resize(held_.size() - width());
  }

  // Takes the frame's next branch: another way to cut, another tuple, or none.
  void advance(Frame& frame) {
    const auto is_promising = [&] {
      return can_win(add_values(add_values(frame.value, rows_[frame.row].worth), frame.rest),
                     frame.variables);
    };
    bool is_first = std::exchange(frame.phase, Frame::kPaired) == Frame::kNew;
    if (!is_first) {
      if (is_promising() && cuts_.next_way(frame.mark)) return;
      release_tuple(frame);
    }
    while (cuts_.spend(width()) && hold_next_tuple(frame.row, std::exchange(is_first, false))) {
      frame.rest = bound_from(frame.row + 1);
      if (is_promising() && cuts_.first_way(last_literals())) return;
      release_tuple(frame);
    }
    frame.phase = Frame::kLeftOut;
    frame.rest = bound_from(frame.row + 1);
  }

  void start_from(const Answer& start) {
    load(start);
    held_ = start.tuples;
    is_held_.clear();
    for (const Goal& goal : goals_) is_held_.emplace_back(goal.size());
    room_.clear();
    for (const Members& members : classes_) room_.push_back(members[shortest(members)].size());
    for (size_t at = 0; at < held_.size(); at += width()) {
      budget_.poll(32 + width());
      const Row* row = std::partition_point(
          rows_.begin(), rows_.end(), [&](const Row& other) { return other.position < held_[at]; });
      set_held(&held_[at], row->class_number, true);
    }
    frames_.assign(1, {0, start.value, cuts_.variable_count(), cuts_.mark()});
  }

  // Among the answers that extend `start`. False if it gave up.
  bool search(const Answer& start, uint64_t effort) {
    start_from(start);
    for (cuts_.allow(effort); !frames_.empty() && !is_unbeatable();) {
      Frame& frame = frames_.back();
      if (frame.phase == Frame::kLeftOut) {
        frames_.pop_back();
        continue;
      }
      advance(frame);
      if (!cuts_.spend(width())) return false;
      const Value value =
          add_values(frame.value, frame.phase == Frame::kPaired ? weigh(last_literals()) : 0);
      if (can_win(value, cuts_.variable_count())) {
        best_ = {held_, cuts_.variables(), value};
        budget_.report({value, limit_.value});
      }
      if (frame.row + 1 < rows_.size() &&
          can_win(add_values(value, frame.rest), cuts_.variable_count())) {
        frames_.push_back({frame.row + 1, value, cuts_.variable_count(), cuts_.mark()});
      }
    }
    return true;
  }

  TermStore& store_;
  const Array<Goal>& goals_;
  const Array<Members>& classes_;
  Criteria criteria_;
  Optimum limit_;
  Budget& budget_;
  TupleCuts cuts_;
  Answer best_;
  Array<Row> rows_;
  Array<uint32_t> by_worth_;
  std::optional<Sequences> sequences_;

  Array<uint32_t> odometers_;  // by row and goal: the partner's place in its class
  Array<Frame> frames_;
  Array<uint32_t> held_;  // as Answer::tuples
  Array<Array<bool>> is_held_;
  Array<uint32_t> room_;  // by class: how many more tuples it can have
  Array<uint32_t> scratch_;
  Goal terms_;
};

}  // namespace

bool search_tuples(TermStore& store, const Array<Goal>& goals, const Array<Members>& classes,
                   const Criteria& criteria, bool keep_shared, size_t fewest,
                   Generalization& answer, Budget& budget) {
  return TupleSearch(store, goals, classes, criteria, {answer.bound, fewest}, budget)
      .run(keep_shared, answer);
}

}  // namespace generalize
