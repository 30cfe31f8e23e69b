#include "algorithms/problem/best_form.h"

#include <algorithm>

#include "solvers/assignment.h"

namespace generalize {
namespace {

// Below this τ on either side, a pair is solved again faster than it is looked up.
constexpr Value kRememberFromTau = 8;
// Nor is it kept unless it took this many visits. Fewer would fill a table that misses the cache.
constexpr uint64_t kRememberFromVisits = 256;
constexpr Value kNotSmall = -2;
// More would save solving pairs that recur between literals, and cost memory.
constexpr size_t kMostPairsKept = 1 << 16;
// An assignment of this size is over at once, and so may finish after a limit.
constexpr size_t kBriefAssignment = 64;

Value add_possible(Value a, Value b) {
  return a == BestForm::kImpossible || b == BestForm::kImpossible ? BestForm::kImpossible
                                                                  : add_values(a, b);
}

bool is_worth_a_lookup(const TermStore& store, TermPair pair) {
  return std::min(store.tau(pair.left), store.tau(pair.right)) >= kRememberFromTau;
}

}  // namespace

BestForm::BestForm(const TermStore& store, Budget& budget, const FlatMap<bool>* variables)
    : store_(store),
      variables_(variables),
      effort_(store, budget),
      memo_(budget),
      frames_(budget),
      values_(budget) {}

void BestForm::forget_if_large() {
  if (memo_.size() > kMostPairsKept) memo_.clear();
}

Value BestForm::tau(TermPair pair) {
  if (variables_ == nullptr && !is_worth_a_lookup(store_, pair)) {
    if (const Value value = small_tau(pair); value != kNotSmall) return value;
  }
  return solve(pair);
}

// Most pairs are small and at most commutative, and plain recursion is several times faster on
// them. Its depth is below kRememberFromTau. Gives kNotSmall where it meets a larger group.
// NOLINTNEXTLINE(misc-no-recursion)
Value BestForm::small_tau(TermPair pair) {
  const uint32_t arity = store_.arity(pair.left);
  effort_.spend(size_t{4} * arity);
  visits_ += arity;
  bool is_small = true;
  // NOLINTNEXTLINE(misc-no-recursion)
  const auto of_arguments = [&](uint32_t left, uint32_t right) -> Value {
    const TermPair child{store_.arg(pair.left, left), store_.arg(pair.right, right)};
    if (!store_.same_functor(child.left, child.right)) return 0;
    if (child.left == child.right) return store_.tau(child.left);
    const Value value = small_tau(child);
    if (value == kNotSmall) is_small = false;
    return value;
  };
  Value sum = 0;
  uint32_t next = 0;
  if (const PermutationGroup* group = store_.laws()->group(store_.symbol(pair.left))) {
    if (group->degree() > 2) return kNotSmall;
    sum =
        std::max(of_arguments(0, 0) + of_arguments(1, 1), of_arguments(0, 1) + of_arguments(1, 0));
    next = 2;
  }
  for (; next < arity; ++next) sum += of_arguments(next, next);
  return is_small ? sum + 1 : kNotSmall;
}

Value BestForm::tau(TermPair pair, Goal& right_args) {
  const Value value = solve(pair);
  const PermutationGroup* group = open(pair).group;
  right_args.resize(store_.arity(pair.right));
  for (uint32_t i = 0; i < right_args.size(); ++i) {
    const bool moves = group != nullptr && i < group->degree();
    right_args[i] = store_.arg(pair.right, moves ? best_order_[i] : i);
  }
  return value;
}

bool BestForm::keeps_root(TermPair pair) {
  if (!store_.same_functor(pair.left, pair.right)) return false;
  if (variables_ == nullptr || !variables_->contains(pair.key())) return true;
  const std::optional<Value> value = known(pair);
  return (value ? *value : solve(pair)) > 0;
}

Value BestForm::or_cut(TermPair pair, Value expanded) const {
  if (expanded != kImpossible) return expanded;
  return variables_ == nullptr || variables_->contains(pair.key()) ? 0 : kImpossible;
}

inline std::optional<Value> BestForm::known(TermPair pair) {
  if (!store_.same_functor(pair.left, pair.right)) return or_cut(pair, kImpossible);
  if (pair.left == pair.right && (variables_ == nullptr || store_.is_ground(pair.left))) {
    return store_.tau(pair.left);
  }
  if (is_worth_a_lookup(store_, pair)) {
    if (const Value* seen = memo_.find(pair.key())) return or_cut(pair, *seen);
  } else if (variables_ == nullptr) {
    if (const Value value = small_tau(pair); value != kNotSmall) return value;
  }
  return std::nullopt;
}

BestForm::Frame BestForm::open(TermPair pair) const {
  return {pair, store_.laws()->group(store_.symbol(pair.left)), values_.size(), visits_, 0, 0};
}

Value BestForm::solve(TermPair root) {
  assert(store_.same_functor(root.left, root.right));
  frames_.clear();
  values_.clear();
  Frame top = open(root);
  for (;;) {
    effort_.spend(8);
    if (top.row < store_.arity(top.pair.left)) {
      const bool moves = top.group != nullptr && top.row < top.group->degree();
      const uint32_t position = moves ? top.group->orbit(top.row)[top.column] : top.row;
      const TermPair child{store_.arg(top.pair.left, top.row),
                           store_.arg(top.pair.right, position)};
      if (!moves || ++top.column == top.group->orbit(top.row).size()) {
        top.column = 0;
        ++top.row;
      }
      ++visits_;
      if (const std::optional<Value> value = known(child)) {
        values_.push_back(*value);
      } else {
        frames_.push_back(top);
        top = open(child);
      }
      continue;
    }
    const Value value = choose_form(top);
    if (frames_.empty()) return value;
    if (visits_ - top.visits_before >= kRememberFromVisits && is_worth_a_lookup(store_, top.pair)) {
      effort_.spend(64);
      memo_[top.pair.key()] = value;
    }
    while (values_.size() > top.first_value) values_.pop_back();
    values_.push_back(or_cut(top.pair, value));
    top = frames_.back();
    frames_.pop_back();
  }
}

Value BestForm::cell_value(const Frame& frame, uint32_t row, uint32_t position) const {
  return values_[row_starts_[row] + frame.group->place_in_orbit(position)];
}

// Of forms that tie, the earliest is taken.
Value BestForm::choose_form(const Frame& frame) {
  const uint32_t degree = frame.group != nullptr ? frame.group->degree() : 0;
  size_t next = frame.first_value;
  if (degree == 2 && values_.size() - next == 4) {
    // A commutative operator, by far the most common case.
    const Value straight = add_possible(values_[next], values_[next + 3]);
    const Value crossed = add_possible(values_[next + 1], values_[next + 2]);
    best_order_.resize(2);
    best_order_[0] = crossed > straight ? 1 : 0;
    best_order_[1] = 1 - best_order_[0];
    return add_possible(1, std::max(straight, crossed));
  }
  row_starts_.resize(degree);
  for (uint32_t row = 0; row < degree; ++row) {
    row_starts_[row] = next;
    next += frame.group->orbit(row).size();
  }
  Value fixed = 1;
  for (; next < values_.size(); ++next) fixed = add_possible(fixed, values_[next]);
  if (degree == 0) return fixed;

  Value best = kImpossible;
  for (size_t index = 0; index < frame.group->coset_count(); ++index) {
    effort_.spend(size_t{4} * degree);
    order_.assign(frame.group->coset(index), frame.group->coset(index) + degree);
    for (const Positions& cell : frame.group->cells()) order_cell(frame, cell);
    Value sum = fixed;
    for (uint32_t row = 0; row < degree; ++row) {
      sum = add_possible(sum, cell_value(frame, row, order_[row]));
    }
    if (index > 0 && sum <= best) continue;
    best = sum;
    best_order_.swap(order_);
  }
  assert(best != kImpossible || variables_ != nullptr);
  return best;
}

// Reorders the cell's entries of `order_` for the highest sum.
void BestForm::order_cell(const Frame& frame, const Positions& cell) {
  const auto value = [&](size_t row, size_t column) {
    return cell_value(frame, cell[row], order_[cell[column]]);
  };
  if (cell.size() == 2) {
    if (add_possible(value(0, 1), value(1, 0)) > add_possible(value(0, 0), value(1, 1))) {
      std::swap(order_[cell[0]], order_[cell[1]]);
    }
    return;
  }
  const auto size = static_cast<uint32_t>(cell.size());
  // Where some pairs are impossible, a bonus for the others outweighs any τ.
  const Value cap = variables_ != nullptr ? kMaxValue / (size + 1) : kMaxValue;
  const Value bonus = variables_ != nullptr ? cap * size : 0;
  WeightMatrix<uint64_t> matrix(size, size, effort_.budget());
  for (uint32_t row = 0; row < size; ++row) {
    effort_.spend(size_t{16} * size);
    uint64_t* weights = matrix.add_row();
    for (uint32_t column = 0; column < size; ++column) {
      const Value tau = value(row, column);
      if (tau != kImpossible) weights[column] = static_cast<uint64_t>(bonus + std::min(tau, cap));
    }
  }
  Budget unlimited;
  const Assignment<uint64_t> best =
      solve_assignment(matrix, size <= kBriefAssignment ? unlimited : effort_.budget());
  if (!best.complete) throw LimitReached{effort_.budget().cause()};
  Value as_it_is = 0;
  Value reordered = 0;
  Positions positions;
  for (uint32_t row = 0; row < size; ++row) {
    as_it_is = add_possible(as_it_is, value(row, row));
    reordered = add_possible(reordered, value(row, best.column_of_row[row]));
    positions.push_back(order_[cell[best.column_of_row[row]]]);
  }
  if (reordered <= as_it_is) return;
  for (uint32_t row = 0; row < size; ++row) order_[cell[row]] = positions[row];
}

}  // namespace generalize
