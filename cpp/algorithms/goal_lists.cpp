#include "algorithms/goal_lists.h"

#include "algorithms/many_goals/answers/instances.h"
#include "algorithms/many_goals/many_goals.h"
#include "algorithms/solve.h"
#include "terms/normal_form.h"

namespace generalize {
namespace {

std::optional<ManyAnswer> generalize_two(TermStore& store, Array<Goal>& goals,
                                         const ListRequest& request, Budget& budget) {
  Problem problem(store, goals[0], goals[1], request.criteria);
  if (request.has_heads) problem.forced = {{0, 0}};
  normalize(store, problem, budget);
  goals = Unleased<Goal>{problem.written(0), problem.written(1)};
  const std::optional<Solution> solution = solve(problem, budget);
  if (!solution) return std::nullopt;
  return ManyAnswer{{0, 1},
                    build_generalization(store, problem, *solution, request.keep_shared, budget)};
}

// A goal is its own generalization, but min_vars may cut it.
ManyAnswer generalize_one(const ManyProblem& given, Budget& budget) {
  const Goal& goal = given.goals[0];
  Problem problem(given.store, goal, goal, given.criteria);
  for (uint32_t i = 0; i < goal.size(); ++i) problem.forced.push_back({i, i});
  Solution solution{problem.forced, {}, Status::kOptimal, given.worth(goal)};
  try {
    if (given.criteria.min_vars) solution = solve(problem, budget).value();
  } catch (const LimitReached&) {
    solution.status = Status::kLimit;
  }
  Generalization general = build_generalization(given.store, problem, solution, false, budget);
  general.images.pop_back();
  general.partners.pop_back();
  return {{0}, std::move(general)};
}

void keep_shared_variables(TermStore& store, Generalization& general, Budget& budget) {
  const Goal fresh = general.variables;
  for (size_t i = 0; i < fresh.size(); ++i) {
    budget.poll(4 * general.images.size());
    const TermId image = general.images[0][i];
    const auto has_it = [&](const Goal& images) { return images[i] == image; };
    if (store.is_variable(image) &&
        std::all_of(general.images.begin(), general.images.end(), has_it))
      general.variables[i] = image;
  }
  general.literals = Instances(store, fresh, general.variables, budget).of(general.literals);
}

void respell(TermStore& store, const Array<Goal>& written, Normalizer& normalizer,
             ManyAnswer& answer, Budget& budget) {
  Generalization& general = answer.general;
  Goal used;
  for (size_t k = 0; k < answer.support.size(); ++k) {
    used.clear();
    for (const uint32_t partner : general.partners[k])
      used.push_back(written[answer.support[k]][partner]);
    if (k > 0) {
      normalizer.find_spellings(general.images[k], used);
      continue;
    }
    for (size_t i = 0; i < used.size(); ++i)
      general.literals[i] = normalizer.respell_literal(general.literals[i], used[i]);
    relist_variables(store, general, budget);
    normalizer.respell_images(general.variables, general.images[0]);
  }
}

}  // namespace

std::optional<ManyAnswer> generalize_all(TermStore& store, Array<Goal>& goals,
                                         const ListRequest& request, Budget& budget) {
  assert(!goals.empty());
  ManyProblem problem(store, goals, request.criteria);
  problem.min_support = request.min_support.value_or(goals.size());
  problem.is_exact = request.is_exact;
  if (goals.size() == 2 && problem.needs_all_goals())
    return generalize_two(store, goals, request, budget);
  if (request.has_heads) problem.forced.assign(goals.size(), {0});

  std::optional<Normalizer> normalizer;
  if (store.laws() != nullptr) normalizer.emplace(store, budget);
  for (size_t k = 0; normalizer && k < goals.size(); ++k) {
    NormalGoal goal = normalizer->goal(
        {goals[k].begin() + (request.has_heads ? 1 : 0), goals[k].end()}, request.criteria.ordered);
    if (request.has_heads) {
      goal.normal.insert(goal.normal.begin(), normalizer->literal(goals[k][0]));
      goal.written.insert(goal.written.begin(), goals[k][0]);
    }
    problem.goals[k] = std::move(goal.normal);
    goals[k] = std::move(goal.written);
  }
  std::optional<ManyAnswer> answer = goals.size() == 1 && !request.criteria.connected
                                         ? generalize_one(problem, budget)
                                         : solve_many(problem, solve, budget);
  if (!answer) return std::nullopt;
  if (request.keep_shared) keep_shared_variables(store, answer->general, budget);
  if (normalizer) respell(store, goals, *normalizer, *answer, budget);
  return answer;
}

}  // namespace generalize
