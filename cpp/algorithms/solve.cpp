#include "algorithms/solve.h"

#include "algorithms/cutting/injective_substitution.h"
#include "algorithms/cutting/min_vars.h"
#include "algorithms/polynomial/ordered.h"
#include "algorithms/polynomial/polynomial.h"
#include "algorithms/problem/generalization.h"
#include "algorithms/renaming/injective_renaming.h"

namespace generalize {
namespace {

std::optional<Solution> run_method(const Problem& problem, Budget& budget) {
  const Criteria& criteria = problem.criteria;
  if (!criteria.injective) return solve_polynomial(problem, budget);
  if (only_renames(problem)) return solve_injective_renaming(problem, budget);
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

}  // namespace

std::optional<Solution> solve(const Problem& problem, Budget& budget) {
  std::optional<Solution> solution = problem.criteria.ordered ? solve_ordered(problem, budget)
                                     : problem.criteria.min_vars
                                         ? run_with_min_vars(problem, budget)
                                         : run_method(problem, budget);
  if (solution) checked(solution->bound);
  return solution;
}

}  // namespace generalize
