#include "support/trials.h"

#include <algorithm>
#include <cstdlib>
#include <set>

#include "algorithms/each_optimum.h"
#include "algorithms/problem/generalization.h"
#include "algorithms/solve.h"

namespace generalize::testing {
namespace {

std::string text_of(const Pairing& pairing) {
  std::string text;
  for (const Match match : pairing)
    text += " " + std::to_string(match.left) + "-" + std::to_string(match.right);
  return text;
}

std::string in_context(const std::string& fault, const Terms& terms, const Problem& problem) {
  if (fault.empty()) return fault;
  return fault + ": " + describe(problem.criteria) + " of [" + terms.text(problem.left) +
         "] and [" + terms.text(problem.right) + "], forced" + text_of(problem.forced) +
         ", forbidden" + text_of(problem.forbidden);
}

std::string target_fault(Problem problem, Optimum optimum, const Limits& limits) {
  problem.target = optimum;
  Budget budget(limits);
  const std::optional<Solution> solution = solve(problem, budget);
  if (!solution) return "no answer with a target";
  const Optimum score = evaluate(problem, *solution, budget);
  if (score.value != optimum.value ||
      (problem.criteria.min_vars && score.variables != optimum.variables)) {
    return "the target is missed";
  }
  return validity_fault(problem, *solution);
}

}  // namespace

int trial_count(int usual) {
  const char* factor = std::getenv("GENERALIZE_TRIALS");
  return usual * (factor != nullptr ? std::stoi(factor) : 1);
}

void constrain_at_random(Problem& problem, Random& random) {
  for (uint32_t left = 0; left < problem.left.size(); ++left) {
    for (uint32_t right = 0; right < problem.right.size(); ++right) {
      if (!problem.store.same_functor(problem.left[left], problem.right[right])) continue;
      const bool is_free =
          std::none_of(problem.forced.begin(), problem.forced.end(),
                       [&](Match match) { return match.left == left || match.right == right; });
      const uint32_t draw = random.below(8);
      if (draw == 0 && is_free && problem.forced.size() < 2)
        problem.forced.push_back({left, right});
      if (draw > 5) problem.forbidden.push_back({left, right});
    }
  }
}

std::string exactness_fault(const Terms& terms, const Problem& problem, const Limits& limits) {
  const std::optional<BruteForce> truth = brute_force(problem);
  Budget budget(limits);
  const std::optional<Solution> solution = solve(problem, budget);
  std::string fault = solution_fault(problem, solution, truth);
  if (fault.empty() && solution && solution->status != Status::kOptimal) fault = "not proved";
  if (fault.empty() && truth) fault = target_fault(problem, truth->optimum, limits);
  return in_context(fault, terms, problem);
}

std::string anytime_fault(const Terms& terms, const Problem& problem) {
  const std::optional<BruteForce> truth = brute_force(problem);
  for (Limits limits{std::nullopt, 0};; ++*limits.steps) {
    Budget budget(limits);
    std::string fault;
    try {
      fault = solution_fault(problem, solve(problem, budget), truth);
    } catch (const LimitReached&) {
      if (problem.forced.empty()) fault = "no answer at the limit";
    }
    if (!fault.empty())
      return in_context(fault + " at step " + std::to_string(*limits.steps), terms, problem);
    if (!budget.stopped()) return "";
  }
}

std::string enumeration_fault(const Problem& problem) {
  const std::optional<BruteForce> truth = brute_force(problem);
  std::set<Pairing> found;
  EachOptimum each;
  Budget budget;
  while (std::optional<Solution> solution = each.next(problem, budget)) {
    if (std::string fault = solution_fault(problem, solution, truth); !fault.empty()) return fault;
    std::sort(solution->pairing.begin(), solution->pairing.end());
    if (!found.insert(solution->pairing).second) return "twice:" + text_of(solution->pairing);
  }
  return found == truth->optimal_pairings ? "" : "not the optimal pairings of brute force";
}

}  // namespace generalize::testing
