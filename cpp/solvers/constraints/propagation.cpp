// Keeps Domains arc consistent: every value has, in each constraint, a row that is still possible.
#include <algorithm>

#include "solvers/constraints/domains.h"

namespace generalize {
namespace {

using bits::Word;

uint8_t queue_for(uint32_t size) { return static_cast<uint8_t>(31 - __builtin_clz(size)); }

}  // namespace

bool Domains::start() {
  return settle(dispatch(budget_.isa(), [this] { return narrow_to_tables(); }));
}

// Constraints share tables, so the first narrowing is done once for each table.
bool Domains::narrow_to_tables() {
  for (const Table& table : network_.tables) {
    budget_.poll_or_throw(table.cells.size() + table.arity * words_);
    std::fill_n(supports_.begin(), table.arity * words_, 0);
    for (size_t row = 0; row < table.cells.size(); row += table.arity) {
      for (size_t i = 0; i < table.arity; ++i)
        bits::set(&supports_[i * words_], table.cells[row + i]);
    }
    for (size_t at = 0; at < table.scopes.size(); ++at) {
      budget_.poll_or_throw(4 * words_);
      if (!narrow(table.scopes[at], &supports_[at % table.arity * words_])) return false;
    }
  }
  for (uint32_t variable = 0; variable < network_.variable_count; ++variable) enqueue(variable);
  return true;
}

bool Domains::assign(uint32_t variable, uint32_t value) {
  return settle(keep_only(variable, value));
}

bool Domains::remove(uint32_t variable, uint32_t value) {
  return settle(take_out(variable, value));
}

// A variable that moves to an earlier queue leaves a stale entry behind.
void Domains::enqueue(uint32_t variable) {
  state_.changed_at[variable] = ++state_.clock;
  const uint8_t queue = queue_for(size(variable));
  if (queue_of_[variable] == queue) return;
  queue_of_[variable] = queue;
  queues_[queue].push_back(variable);
  filled_queues_ |= bits::mask(queue);
}

bool Domains::narrow(uint32_t variable, const Word* allowed) {
  Word* values = set(variable);
  const uint32_t kept = bits::count_common(values, allowed, words_);
  if (kept == size(variable)) return true;
  if (kept == 0) return false;
  save(variable);
  for (size_t i = 0; i < words_; ++i) values[i] &= allowed[i];
  state_.sizes[variable] = kept;
  enqueue(variable);
  return true;
}

bool Domains::keep_only(uint32_t variable, uint32_t value) {
  if (!contains(variable, value)) return false;
  if (size(variable) == 1) return true;
  save(variable);
  std::fill_n(set(variable), words_, 0);
  bits::set(set(variable), value);
  state_.sizes[variable] = 1;
  enqueue(variable);
  return true;
}

bool Domains::take_out(uint32_t variable, uint32_t value) {
  if (!contains(variable, value)) return true;
  if (size(variable) == 1) return false;
  if (state_.saved_at[variable] != level()) record(variable, value);
  bits::reset(set(variable), value);
  --state_.sizes[variable];
  enqueue(variable);
  return true;
}

bool Domains::settle(bool consistent) {
  if (consistent && dispatch(budget_.isa(), [this] { return propagate(); }) &&
      (!network_.all_different || has_enough_values())) {
    return true;
  }
  ++state_.failures;
  bits::for_each(&filled_queues_, 1, [&](uint32_t queue) {
    for (const uint32_t variable : queues_[queue]) queue_of_[variable] = kNotQueued;
    queues_[queue].clear();
  });
  filled_queues_ = 0;
  return false;
}

bool Domains::propagate() {
  while (filled_queues_ != 0) {
    const uint32_t queue = bits::lowest(filled_queues_);
    const uint32_t variable = queues_[queue].back();
    queues_[queue].pop_back();
    if (queues_[queue].empty()) filled_queues_ ^= bits::mask(queue);
    if (queue_of_[variable] != queue) continue;
    queue_of_[variable] = kNotQueued;
    budget_.step_or_throw();
    if (size(variable) == 1 && !spread_value(variable)) {
      ++state_.weights[variable];
      return false;
    }
    for (const auto [index, column] : network_.occurrences(variable)) {
      if (state_.revised_at[index] >= state_.changed_at[variable]) continue;
      const TableNetwork::Constraint& constraint = network_.constraints()[index];
      if (constraint.table->arity == 1) continue;
      const bool is_pair = !constraint.table->neighbours.empty();
      if (!(is_pair ? revise_pair(constraint, column) : revise_rows(constraint))) {
        for (uint32_t i = 0; i < constraint.table->arity; ++i)
          ++state_.weights[constraint.scope[i]];
        return false;
      }
      if (!is_pair) state_.revised_at[index] = state_.clock;
    }
  }
  return true;
}

bool Domains::spread_value(uint32_t variable) {
  const uint32_t value = lowest(variable);
  if (network_.all_different) {
    budget_.poll(2 * size_t{network_.variable_count});
    for (uint32_t other = 0; other < network_.variable_count; ++other) {
      if (other != variable && !take_out(other, value)) return false;
    }
  }
  return network_.owners.empty() || network_.owners[value] == kNobody ||
         keep_only(network_.owners[value], value);
}

bool Domains::revise_pair(const TableNetwork::Constraint& constraint, uint32_t changed_column) {
  const uint32_t changed = constraint.scope[changed_column];
  const uint32_t other = constraint.scope[1 - changed_column];
  const Word* neighbours =
      &constraint.table->neighbours[changed_column * network_.value_count * words_];
  budget_.poll(8 + size(changed) * words_);
  if (words_ == 1) {
    Word reached = 0;
    bits::for_each(set(changed), 1, [&](uint32_t value) { reached |= neighbours[value]; });
    return (*set(other) & ~reached) == 0 || narrow(other, &reached);
  }
  std::fill_n(supports_.begin(), words_, 0);
  bits::for_each(set(changed), words_, [&](uint32_t value) {
    for (size_t i = 0; i < words_; ++i) supports_[i] |= neighbours[value * words_ + i];
  });
  return narrow(other, supports_.data());
}

// Keeps the values of the rows that are still possible, which the smallest domain finds fastest.
bool Domains::revise_rows(const TableNetwork::Constraint& constraint) {
  const Table& table = *constraint.table;
  const uint32_t arity = table.arity;
  const uint32_t* scope = constraint.scope;
  const size_t words = words_;
  const Word* sets = state_.sets.data();
  Word* supports = supports_.data();
  std::fill_n(supports, arity * words, 0);
  size_t rows_seen = 0;
  const auto consider = [&](const uint32_t* row) {
    ++rows_seen;
    for (uint32_t i = 0; i < arity; ++i) {
      if (!bits::test(sets + scope[i] * words, row[i])) return;
    }
    for (uint32_t i = 0; i < arity; ++i) bits::set(supports + i * words, row[i]);
  };
  if (table.row_offsets.item_count() == 0) {
    for (size_t at = 0; at < table.cells.size(); at += arity) consider(&table.cells[at]);
  } else {
    const uint32_t* smallest = std::min_element(
        scope, scope + arity, [&](uint32_t a, uint32_t b) { return size(a) < size(b); });
    const size_t first_slot = (smallest - scope) * size_t{network_.value_count};
    bits::for_each(set(*smallest), words, [&](uint32_t value) {
      for (const uint32_t row : table.row_offsets[first_slot + value]) consider(&table.cells[row]);
    });
  }
  budget_.poll(arity * (2 * rows_seen + 2 * words + 8));
  for (uint32_t i = 0; i < arity; ++i) {
    if (!narrow(scope[i], supports + i * words)) return false;
  }
  return true;
}

// The pigeonhole test, on the k smallest domains for every k.
bool Domains::has_enough_values() {
  budget_.poll(network_.variable_count * (2 * words_ + 16));
  by_size_.clear();
  for (uint32_t variable = 0; variable < network_.variable_count; ++variable) {
    if (size(variable) > 1) by_size_.push_back(variable);
  }
  std::sort(by_size_.begin(), by_size_.end(),
            [&](uint32_t a, uint32_t b) { return std::pair(size(a), a) < std::pair(size(b), b); });
  std::fill_n(supports_.begin(), words_, 0);
  for (size_t k = 0; k < by_size_.size(); ++k) {
    for (size_t i = 0; i < words_; ++i) supports_[i] |= set(by_size_[k])[i];
    if (size(by_size_[k]) <= k && bits::count(supports_.data(), words_) <= k) return false;
  }
  return true;
}

}  // namespace generalize
