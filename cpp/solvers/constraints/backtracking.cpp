// Depth-first search with two-way branching: x = a, and then x ≠ a.
//
// Looking for independent parts and for symmetry is paid for by the refutations: each gives them a
// share of the work that it took. So an easy search looks for neither, and a hard one looks most
// near its root, where they save most.
#include "solvers/constraints/backtracking.h"

#include <algorithm>

#include "base/techniques.h"

namespace generalize {
namespace {

// Looking for parts gets one in so many units of a refutation's work.
constexpr uint64_t kShareOfParts = 16;

}  // namespace

Backtracking::Backtracking(Domains& domains, const Strategy& strategy, OrbitPruning* orbits,
                           Budget& budget)
    : domains_(domains),
      strategy_(strategy),
      orbits_(orbits),
      budget_(budget),
      first_work_(domains.work()),
      agenda_(domains, strategy.variables, budget),
      path_(budget),
      open_(budget),
      taken_(budget) {}

Verdict Backtracking::run(uint64_t patience, Random* random, const std::function<bool()>& is_over) {
  const uint64_t failures_before = domains_.failures();
  while (domains_.failures() - failures_before < patience && !(is_over && is_over())) {
    const std::optional<Binding> binding = choose(random);
    if (!binding) return Verdict::kSolved;
    if (!take(*binding) && !backtrack()) return Verdict::kRefuted;
  }
  return Verdict::kUndecided;
}

std::optional<Binding> Backtracking::choose(Random* random) {
  if (strategy_.choose) {
    budget_.poll(domains_.trail().size());
    return strategy_.choose(domains_);
  }
  if (budget_.uses(Technique::kNetworkParts, credit_ >= agenda_.cost_of_split())) {
    credit_ -= std::min(credit_, agenda_.cost_of_split());
    agenda_.split(open_.size());
  }
  uint32_t variable = agenda_.choose();
  for (; variable == kNobody; variable = agenda_.choose()) {
    if (!agenda_.next_part()) return std::nullopt;
    // Like a cut: no other solution of the parts before this one can help it.
    for (; open_.size() > agenda_.depth(); open_.pop_back())
      path_[open_.back().decision].kind = Decision::kTaken;
  }
  uint32_t rank = 0;
  if (random != nullptr) rank = random->below(1 + random->below(domains_.size(variable)));
  return Binding{variable, domains_.lowest(variable, rank)};
}

bool Backtracking::take(Binding binding) {
  assert(domains_.size(binding.variable) > 1 && domains_.contains(binding.variable, binding.value));
  open_.push_back({static_cast<uint32_t>(path_.size()), static_cast<uint32_t>(domains_.level()),
                   agenda_.mark(), domains_.work()});
  path_.push_back({binding, Decision::kOpen});
  domains_.push();
  return domains_.assign(binding.variable, binding.value);
}

// Goes to the opposite of the latest open decision that has a consistent one, or gives false.
bool Backtracking::backtrack() {
  while (!open_.empty()) {
    const ChoicePoint point = open_.back();
    open_.pop_back();
    domains_.pop_to(point.level);
    while (path_.size() > point.decision + 1) path_.pop_back();
    agenda_.undo(point.agenda);
    path_.back().kind = Decision::kRuledOut;
    const Binding refuted = path_.back().binding;
    const uint64_t work = domains_.work() - point.work;
    credit_ = work / kShareOfParts;
    if (orbits_ == nullptr || !orbits_->is_worth_it(work)) {
      if (domains_.remove(refuted.variable, refuted.value)) return true;
      continue;
    }
    // The bindings in parts that are solved had no bearing on the refutation.
    taken_.clear();
    for (const Binding binding : given) taken_.push_back(binding);
    for (const ChoicePoint& earlier : open_) taken_.push_back(path_[earlier.decision].binding);
    if (orbits_->remove(taken_, refuted, work)) return true;
  }
  return false;
}

void Backtracking::restart() {
  path_.clear();
  open_.clear();
  agenda_.reset();
  credit_ = (domains_.work() - std::exchange(first_work_, domains_.work())) / kShareOfParts;
}

}  // namespace generalize
