#include "algorithms/solve.h"

#include <stdexcept>

#include "algorithms/injective_renaming.h"
#include "algorithms/ordered.h"
#include "algorithms/polynomial.h"

namespace generalize {
namespace {

std::optional<Solution> run_method(const Problem& problem, Budget& budget) {
  const Criteria& criteria = problem.criteria;
  if (criteria.ordered) {
    return solve_ordered(problem, budget);
  }

  if (criteria.min_vars) {
    throw std::logic_error("min_vars(true) is not built yet");
  }

  if (!criteria.injective) return solve_polynomial(problem, budget);

  if (criteria.relation == Relation::kRenaming) {
    return solve_injective_renaming(problem, budget);
  }

  throw std::logic_error("injective substitution is not built yet");
}

}  // namespace

std::optional<Solution> solve(const Problem& problem, Budget& budget) {
  std::optional<Solution> solution = run_method(problem, budget);
  if (solution) checked(solution->bound);
  return solution;
}

}  // namespace generalize
