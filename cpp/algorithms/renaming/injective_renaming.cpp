#include "algorithms/renaming/injective_renaming.h"

#include "algorithms/cutting/injective_substitution.h"
#include "algorithms/renaming/renaming_answer.h"

namespace generalize {

bool only_renames(const Problem& problem) {
  const auto is_flat = [&](const Goal& goal) {
    return problem.store.tau(goal) == static_cast<Value>(goal.size());
  };
  return problem.criteria.relation == Relation::kRenaming ||
         (is_flat(problem.left) && is_flat(problem.right));
}

std::optional<Solution> solve_injective_renaming(const Problem& problem, Budget& budget) {
  const std::optional<RenamingModel> model = model_renaming(problem, budget);
  if (!model) return std::nullopt;
  if (model->is_declined) return solve_injective_substitution(problem, budget);
  RenamingAnswer answer(problem, *model, budget);
  for (size_t part = 0; part < model->parts.size(); ++part) {
    if (problem.target && answer.bound() < problem.target->value) break;
    answer.solve_exactly(part, problem.target);
  }
  return answer.solution(Status::kLimit);
}

}  // namespace generalize
