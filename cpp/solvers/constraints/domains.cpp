// The sets and their trail. propagation.cpp narrows them.
#include "solvers/constraints/domains.h"

#include <algorithm>
#include <cassert>

#include "base/containers/polled.h"

namespace generalize {
namespace {

// One for each bit of a size.
constexpr size_t kQueueCount = 32;

}  // namespace

Domains::Domains(const TableNetwork& network, Budget& budget)
    : network_(network),
      budget_(budget),
      words_(network.words()),
      sets_(budget),
      states_(budget),
      revised_at_(budget, network.constraints().size()),
      levels_(budget),
      trail_(budget),
      saved_sets_(budget),
      queues_(budget, kQueueCount, Array<uint32_t>(budget)),
      supports_(budget),
      first_of_size_(budget, network.all_different ? network.variable_count + 1 : 0),
      next_of_size_(budget, first_of_size_.size()) {
  size_t widest = 2;
  for (const Table& table : network.tables) widest = std::max<size_t>(widest, table.arity);
  supports_.resize(cells_for(widest, words_));
  sets_.reserve(cells_for(network.variable_count, words_));
  states_.reserve(network.variable_count);
  for (uint32_t variable = 0; variable < network.variable_count; ++variable) {
    budget.poll_or_throw(4 * words_);
    sets_.resize(sets_.size() + words_);
    bits::fill(set(variable), network.value_count);
    states_.push_back(
        {network.value_count, 0, network.occurrences(variable).size(), 1, kNotQueued});
  }
}

Domains::Domains(const Domains& other, Budget& budget) : Domains(other.network_, budget) {
  assert(other.filled_queues_ == 0);
  const auto copy = [&](const auto& from, auto& to) {
    polled_loop(from.size(), budget, [&](size_t i) { to[i] = from[i]; });
  };
  copy(other.sets_, sets_);
  copy(other.states_, states_);
  copy(other.revised_at_, revised_at_);
  // A Chooser may read the trail.
  trail_.resize(other.trail_.size());
  copy(other.trail_, trail_);
  levels_.resize(other.levels_.size());
  clock_ = other.clock_;
  largest_propagated_ = other.largest_propagated_;
}

uint64_t Domains::total_size() const {
  uint64_t total = 0;
  polled_loop(states_.size(), budget_, [&](size_t variable) { total += states_[variable].size; });
  return total;
}

void Domains::pop() {
  spend(2 * (trail_.size() - levels_.back()));
  for (; trail_.size() > levels_.back(); trail_.pop_back()) {
    const Change& change = trail_.back();
    if (change.value == kNobody) {
      budget_.poll(words_);
      saved_words_ -= words_;
      std::copy_n(&saved_sets_[saved_words_], words_, set(change.variable));
    } else {
      bits::set(set(change.variable), change.value);
    }
    states_[change.variable].size = change.size;
    states_[change.variable].saved_at = change.saved_at;
  }
  levels_.pop_back();
}

void Domains::discard_values(const bits::Word* values) {
  for (size_t i = 0; i < words_; ++i) {
    if (values[i] == 0) continue;
    spend(2 * size_t{network_.variable_count});
    for (uint32_t variable = 0; variable < network_.variable_count; ++variable) {
      const bits::Word gone = set(variable)[i] & values[i];
      if (gone == 0) continue;
      set(variable)[i] ^= gone;
      states_[variable].size -= bits::count(gone);
    }
  }
}

}  // namespace generalize
