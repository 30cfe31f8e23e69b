// Lawler's partition. The pairings other than one that was found fall into disjoint families, by
// the first left literal on which they differ from it. Each family is a problem with forced and
// forbidden pairs, so any method can say whether it holds an optimum. The families that fix the
// most come first, being the cheapest, and memory stays quadratic however many answers there are.
#include "algorithms/each_optimum.h"

#include <algorithm>

#include "algorithms/problem/generalization.h"
#include "algorithms/solve.h"

namespace generalize {
namespace {

std::optional<Solution> solve_or_throw(const Problem& problem, Budget& budget) {
  budget.step_or_throw(32 * (problem.left.size() + problem.right.size()));
  std::optional<Solution> solution = solve(problem, budget);
  if (budget.stopped()) throw LimitReached{budget.cause()};
  return solution;
}

}  // namespace

std::optional<Solution> EachOptimum::next(const Problem& problem, Budget& budget) {
  const Lease lease(budget,
                    bytes_for(families_.size() + 1, sizeof(uint32_t) * problem.left.size()));
  if (!optimum_) {
    Solution first = solve_or_throw(problem, budget).value();
    optimum_ = evaluate(problem, first, budget);
    push(problem, first, 0, {});
    return first;
  }
  while (!families_.empty()) {
    Family& family = families_.back();
    if (family.untried == family.first_free) {
      families_.pop_back();
      continue;
    }
    const uint32_t literal = --family.untried;
    Unleased<uint32_t> refused;
    if (literal == family.first_free) refused = std::move(family.refused);
    refused.push_back(family.partner[literal]);
    if (std::optional<Solution> solution =
            solve_within(problem, family, literal, refused, budget)) {
      if (literal == family.first_free) families_.pop_back();
      push(problem, *solution, literal, std::move(refused));
      return solution;
    }
  }
  return std::nullopt;
}

void EachOptimum::push(const Problem& problem, const Solution& solution, uint32_t first_free,
                       Unleased<uint32_t> refused) {
  Unleased<uint32_t> partner(problem.left.size(), kUnpaired);
  for (const Match match : solution.pairing) partner[match.left] = match.right;
  families_.push_back({std::move(partner), first_free, std::move(refused),
                       static_cast<uint32_t>(problem.left.size())});
}

std::optional<Solution> EachOptimum::solve_within(const Problem& problem, const Family& family,
                                                  uint32_t literal, const Array<uint32_t>& refused,
                                                  Budget& budget) const {
  Unleased<uint32_t> decided(family.partner.begin(), family.partner.begin() + literal);
  const bool may_stay_unpaired =
      std::find(refused.begin(), refused.end(), kUnpaired) == refused.end();
  if (may_stay_unpaired && !problem.criteria.ordered)
    return complete(problem, decided, refused, budget);

  // No method takes "must be paired", nor forbidden pairs in order: try the partners one by one.
  Unleased<bool> is_open(problem.right.size(), true);
  for (const uint32_t partner : refused) {
    if (partner != kUnpaired) is_open[partner] = false;
  }
  uint32_t first = 0;
  for (const uint32_t partner : decided) {
    if (partner == kUnpaired) continue;
    is_open[partner] = false;
    if (problem.criteria.ordered) first = partner + 1;
  }
  decided.push_back(kUnpaired);
  for (uint32_t partner = first; partner < problem.right.size(); ++partner) {
    if (!is_open[partner] ||
        !problem.store.same_functor(problem.left[literal], problem.right[partner]))
      continue;
    decided.back() = partner;
    if (std::optional<Solution> solution = complete(problem, decided, Unleased<uint32_t>(), budget))
      return solution;
  }
  decided.back() = kUnpaired;
  return may_stay_unpaired ? complete(problem, decided, Unleased<uint32_t>(), budget)
                           : std::nullopt;
}

std::optional<Solution> EachOptimum::complete(const Problem& problem,
                                              const Array<uint32_t>& decided,
                                              const Array<uint32_t>& refused,
                                              Budget& budget) const {
  // The decided pairs come first, and then the literals that are still open.
  Unleased<uint32_t> left;
  Unleased<uint32_t> right;
  Problem rest(problem.store, {}, {}, problem.criteria);
  Unleased<bool> is_taken(problem.right.size());
  for (uint32_t i = 0; i < decided.size(); ++i) {
    if (decided[i] == kUnpaired) continue;
    rest.forced.push_back(
        {static_cast<uint32_t>(left.size()), static_cast<uint32_t>(right.size())});
    left.push_back(i);
    right.push_back(decided[i]);
    is_taken[decided[i]] = true;
  }
  for (auto i = static_cast<uint32_t>(decided.size()); i < problem.left.size(); ++i)
    left.push_back(i);
  Unleased<uint32_t> place(problem.right.size());
  for (uint32_t j = problem.criteria.ordered && !right.empty() ? right.back() + 1 : 0;
       j < place.size(); ++j) {
    if (is_taken[j]) continue;
    place[j] = right.size();
    right.push_back(j);
  }
  for (const uint32_t i : left) rest.left.push_back(problem.left[i]);
  for (const uint32_t j : right) rest.right.push_back(problem.right[j]);
  for (const uint32_t j : refused)
    rest.forbidden.push_back({static_cast<uint32_t>(rest.forced.size()), place[j]});
  rest.target = optimum_;

  std::optional<Solution> solution = solve_or_throw(rest, budget);
  if (!solution) return std::nullopt;
  const Optimum score = evaluate(rest, *solution, budget);
  if (score.value < optimum_->value ||
      (problem.criteria.min_vars && score.variables > optimum_->variables)) {
    return std::nullopt;
  }
  for (Match& match : solution->pairing) match = {left[match.left], right[match.right]};
  solution->status = Status::kOptimal;
  solution->bound = optimum_->value;
  return solution;
}

}  // namespace generalize
