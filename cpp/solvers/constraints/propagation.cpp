// Keeps Domains arc consistent: every value has, in each constraint, a row that is still possible.
// This is AC-3 with a queue of variables. It only takes out values that are in no solution, and it
// checks each constraint once all its variables have one value, whatever propagate_up_to() says.
#include <algorithm>
#include <cassert>

#include "base/techniques.h"
#include "solvers/constraints/domains.h"

namespace generalize {
namespace {

using bits::Word;

uint32_t queue_for(uint32_t size) { return 31 - __builtin_clz(size); }

}  // namespace

bool Domains::restrict_to(uint32_t variable, const Word* allowed) {
  spend(2 * words_);
  return dispatch(budget_.isa(), [&] { return narrow(variable, allowed); });
}

bool Domains::start() {
  return dispatch(budget_.isa(), [this] { return narrow_to_tables(); }) ? propagate_all()
                                                                        : settle(false);
}

// Constraints share tables, so the first narrowing is done once for each table.
bool Domains::narrow_to_tables() {
  for (const Table& table : network_.tables) {
    assert(table.arity > 0);
    budget_.poll_or_throw(table.cells.size() + table.arity * words_);
    std::fill_n(supports_.begin(), table.arity * words_, 0);
    for (size_t row = 0; row < table.cells.size(); row += table.arity) {
      for (size_t i = 0; i < table.arity; ++i)
        bits::set(&supports_[i * words_], table.cells[row + i]);
    }
    for (size_t at = 0; at < table.scopes.size(); ++at) {
      budget_.poll_or_throw(4 * words_);
      if (!narrow(table.scopes[at], supports_.data() + at % table.arity * words_)) return false;
    }
  }
  return true;
}

bool Domains::propagate_all() {
  if (network_.value_count == 0) return network_.variable_count == 0;
  for (uint32_t variable = 0; variable < network_.variable_count; ++variable) enqueue(variable);
  return settle(!network_.all_different || check_hall_sets());
}

bool Domains::assign(uint32_t variable, uint32_t value) {
  return settle(keep_only(variable, value));
}

bool Domains::remove(Span<uint32_t> variables, Span<uint32_t> values) {
  for (const uint32_t variable : variables) {
    spend(4 * values.size());
    for (const uint32_t value : values) {
      if (!take_out(variable, value)) return settle(false);
    }
  }
  return settle(true);
}

void Domains::save(uint32_t variable) {
  State& state = states_[variable];
  if (state.saved_at == level()) return;
  if (saved_words_ == saved_sets_.size()) saved_sets_.resize(saved_words_ + words_);
  std::copy_n(set(variable), words_, &saved_sets_[saved_words_]);
  saved_words_ += words_;
  trail_.push_back({variable, state.size, state.saved_at, kNobody});
  state.saved_at = static_cast<uint32_t>(level());
}

// A variable that moves to an earlier queue leaves a stale entry behind.
void Domains::enqueue(uint32_t variable) {
  State& state = states_[variable];
  if (state.size > largest_propagated_) return;
  state.changed_at = ++clock_;
  const uint32_t queue = queue_for(state.size);
  if (state.queue == queue) return;
  state.queue = queue;
  queues_[queue].push_back(variable);
  filled_queues_ |= bits::mask(queue);
}

bool Domains::narrow(uint32_t variable, const Word* allowed) {
  Word* values = set(variable);
  const size_t words = words_;
  const uint32_t kept = bits::count_common(values, allowed, words);
  if (kept == 0) return false;
  if (kept == size(variable)) return true;
  save(variable);
  for (size_t i = 0; i < words; ++i) values[i] &= allowed[i];
  states_[variable].size = kept;
  enqueue(variable);
  return true;
}

bool Domains::keep_only(uint32_t variable, uint32_t value) {
  if (!contains(variable, value)) return false;
  if (size(variable) == 1) return true;
  save(variable);
  std::fill_n(set(variable), words_, 0);
  bits::set(set(variable), value);
  states_[variable].size = 1;
  enqueue(variable);
  return true;
}

bool Domains::take_out(uint32_t variable, uint32_t value) {
  if (!contains(variable, value)) return true;
  State& state = states_[variable];
  if (state.size == 1) return false;
  if (state.saved_at != level()) trail_.push_back({variable, state.size, state.saved_at, value});
  bits::reset(set(variable), value);
  --state.size;
  enqueue(variable);
  return true;
}

bool Domains::settle(bool consistent) {
  if (consistent && dispatch(budget_.isa(), [this] { return propagate(); })) return true;
  ++failures_;
  bits::for_each(&filled_queues_, 1, [&](uint32_t queue) {
    for (const uint32_t variable : queues_[queue]) states_[variable].queue = kNotQueued;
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
    if (states_[variable].queue == queue) {
      states_[variable].queue = kNotQueued;
      if (!revise_from(variable)) return false;
    }
    if (filled_queues_ == 0 && network_.all_different && !check_hall_sets()) return false;
  }
  return true;
}

bool Domains::revise_from(uint32_t variable) {
  budget_.step_or_throw();
  if (size(variable) == 1 && !spread_value(variable)) {
    blame({&variable, 1});
    return false;
  }
  for (const auto [index, column] : network_.occurrences(variable)) {
    if (revised_at_[index] >= states_[variable].changed_at) continue;
    const TableNetwork::Constraint& constraint = network_.constraints()[index];
    if (constraint.table->arity == 1) continue;
    const bool is_pair = !constraint.table->neighbours.empty();
    if (!(is_pair ? revise_pair(constraint, column) : revise_rows(constraint))) {
      blame({constraint.scope, constraint.table->arity});
      return false;
    }
    if (!is_pair) revised_at_[index] = clock_;
  }
  return true;
}

// The search then branches sooner on the variables that had a part in a failure.
void Domains::blame(Span<uint32_t> variables) {
  if (!budget_.uses(Technique::kFailureWeights)) return;
  for (const uint32_t variable : variables) ++states_[variable].weight;
  budget_.count(Technique::kFailureWeights, 1);
}

bool Domains::spread_value(uint32_t variable) {
  const uint32_t value = lowest(variable);
  if (network_.all_different) {
    spend(2 * size_t{network_.variable_count});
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
  const size_t words = words_;
  const Word* neighbours =
      constraint.table->neighbours.data() + changed_column * words * network_.value_count;
  spend(8 + size(changed) * words);
  if (words == 1) {
    Word reached = 0;
    bits::for_each(set(changed), 1, [&](uint32_t value) { reached |= neighbours[value]; });
    if ((*set(other) & ~reached) == 0) return true;
    supports_[0] = reached;
    return narrow(other, supports_.data());
  }
  if (size(changed) == 1) return narrow(other, neighbours + lowest(changed) * words);
  Word* supports = supports_.data();
  std::fill_n(supports, words, 0);
  bits::for_each(set(changed), words, [&](uint32_t value) {
    for (size_t i = 0; i < words; ++i) supports[i] |= neighbours[value * words + i];
  });
  return narrow(other, supports);
}

// Keeps the values of the rows that are still possible, which the smallest domain finds fastest.
bool Domains::revise_rows(const TableNetwork::Constraint& constraint) {
  const Table& table = *constraint.table;
  const uint32_t arity = table.arity;
  const uint32_t* scope = constraint.scope;
  const size_t words = words_;
  const Word* sets = sets_.data();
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
  spend(arity * (2 * rows_seen + 2 * words + 8));
  for (uint32_t i = 0; i < arity; ++i) {
    if (!narrow(scope[i], supports + i * words)) return false;
  }
  return true;
}

bool Domains::check_hall_sets() {
  if (!budget_.uses(Technique::kHallSets)) return true;
  const bool holds = find_hall_sets();
  budget_.count(Technique::kHallSets, holds ? 0 : 1);
  return holds;
}

// The counting all-different: if the k smallest domains hold fewer than k values between them,
// there is no solution. If they hold exactly k, they are a Hall set, and no other gets those.
bool Domains::find_hall_sets() {
  const uint32_t count = network_.variable_count;
  spend(4 * size_t{count});
  std::fill(first_of_size_.begin(), first_of_size_.end(), kNobody);
  uint32_t left = 0;
  for (uint32_t variable = 0; variable < count; ++variable) {
    if (size(variable) == 1) continue;
    next_of_size_[variable] =
        std::exchange(first_of_size_[std::min(size(variable), count)], variable);
    left += size(variable) <= count ? 1 : 0;
  }
  const size_t words = words_;
  Word* used = supports_.data();
  Word* free = used + words;
  std::fill_n(used, words, 0);
  bool has_hall_set = false;
  uint32_t members = 0;
  uint32_t values = 0;
  for (uint32_t size = 2; size <= count; ++size) {
    for (uint32_t at = first_of_size_[size]; at != kNobody; at = next_of_size_[at]) {
      if (!has_hall_set && std::max(size, values) > left) return true;
      spend(4 + 2 * words);
      if (has_hall_set && !narrow(at, free)) return false;
      for (size_t i = 0; i < words; ++i) used[i] |= set(at)[i];
      values = bits::count(used, words);
      if (values < ++members) return false;
      if (values > members) continue;
      has_hall_set = true;
      for (size_t i = 0; i < words; ++i) free[i] = ~used[i];
    }
  }
  return true;
}

}  // namespace generalize
