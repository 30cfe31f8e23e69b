// The sets and their trail. propagation.cpp narrows them.
#include "solvers/constraints/domains.h"

#include <algorithm>

namespace generalize {
namespace {

using bits::Word;

constexpr size_t kQueueCount = 33;
constexpr size_t kBytesPerVariable = 64;
constexpr size_t kSetsPerPage = 64;

}  // namespace

Domains::Domains(const TableNetwork& network, Budget& budget)
    : network_(network),
      budget_(budget),
      words_(network.words()),
      lease_(budget),
      trail_lease_(budget),
      pages_lease_(budget) {
  reserve();
  const uint32_t count = network.variable_count;
  state_.sets.reserve(count * words_);
  for (uint32_t variable = 0; variable < count; ++variable) {
    budget.poll_or_throw(4 * words_);
    state_.sets.resize(state_.sets.size() + words_);
    bits::fill(set(variable), network.value_count);
    state_.weights.push_back(network.occurrences(variable).size());
  }
  state_.sizes.assign(count, network.value_count);
  state_.saved_at.assign(count, 0);
  state_.changed_at.assign(count, 1);
  state_.revised_at.assign(network.constraints().size(), 0);
}

Domains::Domains(const Domains& other, Budget& budget)
    : network_(other.network_),
      budget_(budget),
      words_(other.words_),
      lease_(budget),
      trail_lease_(budget, other.trail_.size() * sizeof(Change)),
      pages_lease_(budget, other.saved_pages_.size() * kSetsPerPage * words_ * sizeof(Word)) {
  reserve();
  state_ = other.state_;
  levels_ = other.levels_;
  trail_ = other.trail_;
  saved_pages_ = other.saved_pages_;
  saved_count_ = other.saved_count_;
}

void Domains::reserve() {
  size_t widest = 1;
  for (const Table& table : network_.tables) widest = std::max<size_t>(widest, table.arity);
  lease_.resize(
      bytes_for(network_.variable_count + widest, words_ * sizeof(Word) + kBytesPerVariable));
  supports_.resize(widest * words_);
  queues_.resize(kQueueCount);
  queue_of_.assign(network_.variable_count, kNotQueued);
}

void Domains::pop() {
  for (; trail_.size() > levels_.back(); trail_.pop_back()) {
    const Change& change = trail_.back();
    budget_.poll(words_);
    if (change.value == kNobody) {
      std::copy_n(saved_set(--saved_count_), words_, set(change.variable));
    } else {
      bits::set(set(change.variable), change.value);
    }
    state_.sizes[change.variable] = change.size;
    state_.saved_at[change.variable] = change.saved_at;
  }
  levels_.pop_back();
  ++state_.pops;
}

void Domains::discard_values(const Word* values) {
  for (size_t i = 0; i < words_; ++i) {
    if (values[i] == 0) continue;
    budget_.poll(2 * size_t{network_.variable_count});
    for (uint32_t variable = 0; variable < network_.variable_count; ++variable) {
      const Word gone = set(variable)[i] & values[i];
      if (gone == 0) continue;
      set(variable)[i] ^= gone;
      state_.sizes[variable] -= bits::count(gone);
    }
  }
}

uint32_t Domains::lowest(uint32_t variable) const {
  const Word* values = set(variable);
  uint32_t i = 0;
  while (values[i] == 0) ++i;
  return i * bits::kWordBits + bits::lowest(values[i]);
}

void Domains::record(uint32_t variable, uint32_t value) {
  if (trail_.size() == trail_.capacity()) {
    const size_t capacity = 2 * trail_.size() + 64;
    trail_lease_.resize(bytes_for(capacity + trail_.size(), sizeof(Change)));
    trail_.reserve(capacity);
  }
  const Change change{variable, size(variable), state_.saved_at[variable], value};
  trail_.push_back(change);
}

Word* Domains::saved_set(size_t index) {
  return saved_pages_[index / kSetsPerPage].data() + index % kSetsPerPage * words_;
}

void Domains::save(uint32_t variable) {
  if (state_.saved_at[variable] == level()) return;
  if (saved_count_ == saved_pages_.size() * kSetsPerPage) {
    pages_lease_.grow(kSetsPerPage * words_ * sizeof(Word));
    saved_pages_.emplace_back(kSetsPerPage * words_);
  }
  std::copy_n(set(variable), words_, saved_set(saved_count_++));
  record(variable, kNobody);
  state_.saved_at[variable] = static_cast<uint32_t>(level());
}

}  // namespace generalize
