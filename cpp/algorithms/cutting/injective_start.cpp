#include "algorithms/cutting/injective_start.h"

#include "algorithms/cutting/heuristics/grow.h"
#include "algorithms/polynomial/polynomial.h"
#include "base/techniques.h"

namespace generalize::cutting {
namespace {

// Gives an answer of the forced pairs alone, and puts it in the draft if it can. Where greedy cuts
// clash, the exact search decides whether any cuts fit: that is NP-hard even for one pair.
std::optional<Answer> cut_forced_pairs(const Problem& problem, Draft& draft, Budget& budget) {
  if (std::all_of(problem.forced.begin(), problem.forced.end(),
                  [&](Match match) { return draft.add(match); })) {
    return draft.answer();
  }
  Incumbent<Answer> best(kNoScore, {});
  if (!Optimizer(problem, Array<Block>(budget), budget)
           .optimize(Aim::most_value(0), best)
           .finished) {
    throw LimitReached{budget.cause()};
  }
  if (best.value() == kNoScore) return std::nullopt;
  return draft.load(best.answer()) ? draft.answer() : best.answer();
}

std::optional<Solution> solve_without_injectivity(Problem problem, Budget& budget) {
  problem.criteria.injective = false;
  try {
    return solve_polynomial(problem, budget);
  } catch (const LimitReached&) {
    return std::nullopt;
  } catch (const OverMemoryLimit&) {
    return std::nullopt;
  }
}

}  // namespace

std::optional<InjectiveStart> start_injective(const Problem& problem, const Optimizer& optimizer,
                                              Budget& budget) {
  Draft draft(problem, budget);
  const std::optional<Answer> forced = cut_forced_pairs(problem, draft, budget);
  if (!forced) return std::nullopt;
  InjectiveStart start{*forced, simple_bound(problem, optimizer.blocks())};
  // If the draft could not take the forced pairs, the heuristics below have nothing to build on.
  const auto is_paired = [&](Match match) { return !draft.is_single(0, match.left); };
  if (!std::all_of(problem.forced.begin(), problem.forced.end(), is_paired)) return start;
  grow(draft, optimizer.goals(), budget);
  start.answer = draft.answer();
  if (start.answer.value == start.bound || budget.stopped() ||
      !budget.uses(Technique::kPlainOptimum))
    return start;

  // The optimum without injectivity bounds the value, and many of its pairs often fit together.
  if (const std::optional<Solution> relaxed = solve_without_injectivity(problem, budget)) {
    budget.count(Technique::kPlainOptimum, relaxed->bound < start.bound ? 1 : 0);
    start.bound = std::min(start.bound, relaxed->bound);
    if (!draft.load(*forced)) return start;
    for (const Match match : relaxed->pairing) {
      if (draft.is_single(0, match.left) && budget.step()) draft.add(match);
    }
    if (draft.score().value <= start.answer.value) return start;
    start.answer = draft.answer();
    budget.count_gains(Technique::kPlainOptimum, 1);
  }
  return start;
}

Incumbent<Answer> reporting_incumbent(const InjectiveStart& start, Budget& budget) {
  budget.report({start.answer.value, checked(start.bound)});
  return {start.answer.value, start.answer, [&budget, bound = start.bound](int64_t value) {
            budget.report({value, budget.progress().value_or(Progress{value, bound}).bound});
          }};
}

}  // namespace generalize::cutting
