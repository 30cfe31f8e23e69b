#include "algorithms/solve.h"

#include "algorithms/cutting/injective_substitution.h"
#include "algorithms/cutting/min_vars.h"
#include "algorithms/many_goals/connected_pair.h"
#include "algorithms/ordered/alignment.h"
#include "algorithms/polynomial/polynomial.h"
#include "algorithms/problem/generalization.h"
#include "algorithms/renaming/injective_renaming.h"
#include "algorithms/renaming/opaque_terms.h"
#include "algorithms/solve_parts.h"
#include "base/techniques.h"

namespace generalize {
namespace {

// With fewer pairs of literals, looking for structure costs more than it can save.
bool is_worth_inspecting(const Problem& problem) {
  constexpr size_t kLeastPairs = 100;
  return pairs_of(problem.left.size(), problem.right.size()) >= kLeastPairs;
}

std::optional<Solution> run_method(const Problem& problem, Budget& budget) {
  const Criteria& criteria = problem.criteria;
  if (!criteria.injective) return solve_polynomial(problem, budget);
  if (only_renames(problem)) return solve_injective_renaming(problem, budget);
  if (budget.uses(Technique::kAsRenaming, is_worth_inspecting(problem))) {
    TermStore store(budget);
    const std::optional<Problem> renaming = as_renaming(problem, store, budget);
    budget.count(Technique::kAsRenaming, renaming ? 1 : 0);
    if (renaming) return solve_injective_renaming(*renaming, budget);
  }
  return solve_injective_substitution(problem, budget);
}

std::optional<Solution> run_with_min_vars(const Problem& problem, Budget& budget) {
  Problem plain = problem;
  plain.criteria.min_vars = false;
  std::optional<Solution> optimum = run_method(plain, budget);
  if (!optimum) return std::nullopt;
  if (problem.target && evaluate(plain, *optimum, budget).value == problem.target->value) {
    optimum->bound = problem.target->value;
  } else if (optimum->status != Status::kOptimal) {
    return optimum;
  } else if (problem.target) {
    return std::nullopt;
  }
  checked(optimum->bound);
  return minimize_variables(problem, *optimum, budget);
}

std::optional<Solution> solve_whole(const Problem& problem, Budget& budget) {
  if (problem.criteria.ordered) return solve_ordered(problem, budget);
  if (problem.criteria.min_vars) return run_with_min_vars(problem, budget);
  return run_method(problem, budget);
}

// The polynomial methods work block by block as it is. So does injective renaming, though it shares
// no limit among its parts.
bool is_worth_splitting(const Problem& problem, const Budget& budget) {
  const Criteria& criteria = problem.criteria;
  if (criteria.ordered || !budget.uses(Technique::kParts, is_worth_inspecting(problem)))
    return false;
  if (criteria.min_vars) return true;
  return criteria.injective && (budget.has_limit() || !only_renames(problem));
}

}  // namespace

std::optional<Solution> solve(const Problem& problem, Budget& budget) {
  if (problem.criteria.connected) return solve_connected_pair(problem, solve, budget);
  Unleased<Part> parts;
  if (is_worth_splitting(problem, budget)) {
    parts = split_into_parts(problem, budget);
    budget.count(Technique::kParts, parts.size());
  }
  std::optional<Solution> solution =
      parts.empty() ? solve_whole(problem, budget)
                    : solve_parts(std::move(parts), problem.target, solve_whole, budget);
  if (solution) checked(solution->bound);
  return solution;
}

}  // namespace generalize
