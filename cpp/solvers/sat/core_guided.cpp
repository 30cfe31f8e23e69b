#include "solvers/sat/core_guided.h"

#include <algorithm>
#include <cassert>

namespace generalize::sat {

void CoreGuided::add(Bit bit, int64_t weight, uint32_t sum, size_t count) {
  if (bit == kFalse) return;
  const auto [place, is_new] = places_.insert(bit.code, static_cast<uint32_t>(faults_.size()));
  if (is_new) return faults_.push_back({bit, weight, sum, count});
  assert(sum == kNoSum);
  faults_[*place].weight += weight;
}

uint32_t CoreGuided::add_faults(Span<Bit> faults, size_t unavoidable, int64_t weight) {
  assert(faults.size() > 1);
  given_.append(faults.begin(), faults.end());
  sums_.push_back({Counter(faults), weight, unavoidable, true});
  return static_cast<uint32_t>(sums_.size() - 1);
}

// New faults wait until the old ones have no core left. So cores are disjoint for as long as they
// can be, which keeps them small, and each round ends with a model.
void CoreGuided::add_due_faults() {
  for (uint32_t number = 0; number < sums_.size(); ++number) {
    Sum& sum = sums_[number];
    if (!std::exchange(sum.is_due, false)) continue;
    const Bit fault = sum.counter.at_least(++sum.counted, solver_);
    add(fault, sum.weight, number, sum.counted);
  }
}

CoreGuided::Event CoreGuided::next(Work until) {
  if (std::exchange(is_round_over_, false)) add_due_faults();
  const int64_t before = lower_bound_;
  assumptions_.clear();
  budget_.poll(8 * faults_.size());
  for (size_t i = 0; i < faults_.size(); ++i) {
    if (faults_[i].weight > 0 && solver_.is_fixed(faults_[i].bit))
      relax(Unleased<Bit>{~faults_[i].bit});
    if (faults_[i].weight > 0) assumptions_.push_back(~faults_[i].bit);
  }
  if (lower_bound_ > before) return Event::kBound;
  const Work began = budget_.work();
  const uint64_t conflicts = solver_.conflicts();
  Answer answer = solver_.solve(assumptions_, until);
  // The solver guesses anew after a pause, so turns that end before a conflict would never add up.
  while (answer == Answer::kPaused && solver_.conflicts() == conflicts && !budget_.stopped())
    answer = solver_.solve(assumptions_, 2 * budget_.work() - began + 1);
  if (answer == Answer::kPaused) return Event::kPaused;
  if (answer == Answer::kModel) {
    is_round_over_ =
        std::any_of(sums_.begin(), sums_.end(), [](const Sum& sum) { return sum.is_due; });
    return is_round_over_ ? Event::kModel : Event::kOptimum;
  }
  if (solver_.core().empty()) return Event::kNoModel;
  relax(solver_.core());
  return Event::kBound;
}

void CoreGuided::relax(const Array<Bit>& core) {
  const auto fault_of = [&](Bit assumption) -> Fault& {
    return faults_[*places_.find((~assumption).code)];
  };
  int64_t weight = INT64_MAX;
  for (const Bit assumption : core) weight = std::min(weight, fault_of(assumption).weight);
  lower_bound_ += weight;
  Unleased<Bit> members;
  for (const Bit assumption : core) {
    Fault& fault = fault_of(assumption);
    fault.weight -= weight;
    members.push_back(fault.bit);
    if (fault.sum != kNoSum && fault.count == sums_[fault.sum].counted)
      sums_[fault.sum].is_due = true;
  }
  std::sort(members.begin(), members.end());
  solver_.add_clause(members);
  if (members.size() > 1) sums_.push_back({Counter(members), weight, 1, true});
}

void CoreGuided::keep_only_optima() {
  for (const Fault& fault : faults_) {
    if (fault.weight > 0) solver_.add_clause({~fault.bit});
  }
  given_.clear();
  faults_.clear();
  places_.clear();
  sums_.clear();
  lower_bound_ = 0;
  is_round_over_ = true;
}

}  // namespace generalize::sat
