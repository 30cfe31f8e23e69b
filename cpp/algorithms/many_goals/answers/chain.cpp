#include "algorithms/many_goals/answers/chain.h"

#include <algorithm>

#include "algorithms/many_goals/answers/instances.h"
#include "algorithms/many_goals/answers/lineage.h"
#include "algorithms/many_goals/answers/repairs.h"
#include "base/within_work.h"

namespace generalize {
namespace {

// The variables of each step stand for terms of the step before, and of the next goal.
void compose_images(TermStore& store, const Array<Generalization>& steps, Generalization& general,
                    Budget& budget) {
  general.images.resize(steps.size() + 1);
  Goal earlier = general.variables = steps.back().variables;
  for (size_t k = steps.size(); k-- > 0;) {
    const Generalization& step = steps[k];
    general.images[k + 1] =
        Instances(store, step.variables, step.images[1], budget).normal(earlier);
    earlier = Instances(store, step.variables, step.images[0], budget).normal(earlier);
  }
  general.images[0] = std::move(earlier);
}

// Puts the literals of the forced pairs first.
void lift_forced(const Problem& pair, Generalization& step, Budget& budget) {
  if (pair.forced.empty()) return;
  const Array<uint32_t>& lefts = step.partners[0];
  Unleased<uint32_t> places;
  Unleased<bool> is_forced(lefts.size());
  for (const Match match : pair.forced) {
    places.push_back(static_cast<uint32_t>(
        std::lower_bound(lefts.begin(), lefts.end(), match.left) - lefts.begin()));
    is_forced[places.back()] = true;
  }
  for (uint32_t i = 0; i < lefts.size(); ++i) {
    if (!is_forced[i]) places.push_back(i);
  }
  keep_literals(pair.store, places, step, budget);
}

}  // namespace

std::optional<Chain> generalize_in_chain(const ManyProblem& problem, const Array<uint32_t>& order,
                                         bool wants_images, Method solve_pair,
                                         std::optional<Work> work, Budget& budget) {
  assert(order.size() > 1 && (problem.forbidden.empty() || order == Unleased<uint32_t>({0, 1})));
  TermStore& store = problem.store;
  Criteria criteria = problem.criteria;
  criteria.connected = false;
  Chain chain;
  Goal& literals = chain.general.literals = problem.goals[order[0]];
  Lineage lineage(budget);
  Pairing pairing;
  for (uint32_t i = 0; i < literals.size(); ++i) pairing.push_back({i, i});
  lineage.add(pairing);
  Array<Generalization> steps(budget);
  Lease kept(budget);
  for (size_t k = 1; k < order.size(); ++k) {
    Problem pair(store, literals, problem.goals[order[k]], criteria);
    for (uint32_t i = 0; i < problem.forced[0].size(); ++i)
      pair.forced.push_back(
          {k == 1 ? problem.forced[order[0]][i] : i, problem.forced[order[k]][i]});
    pair.forbidden = problem.forbidden;
    std::optional<Solution> solution;
    if (work) {
      // A Solution holds no lease, so it may outlive the short budget.
      within_work(budget, *work, [&](Budget& own) { solution = solve_pair(pair, own); });
    } else {
      solution = solve_pair(pair, budget);
    }
    if (!solution) return std::nullopt;
    Generalization step = build_generalization(store, pair, *solution, false, budget);
    lift_forced(pair, step, budget);
    pairing.clear();
    for (size_t i = 0; i < step.literals.size(); ++i)
      pairing.push_back({step.partners[0][i], step.partners[1][i]});
    lineage.add(pairing);
    literals = store.laws() != nullptr ? Instances(store, {}, {}, budget).normal(step.literals)
                                       : step.literals;
    if (step.status != Status::kOptimal) chain.general.status = Status::kLimit;
    if (k == 1) chain.general.bound = step.bound;
    if (k == 1 && step.status == Status::kOptimal)
      chain.first_pair = {step.bound, step.variables.size()};
    if (!wants_images) continue;
    kept.grow(bytes_for(step.variables.size(), 3 * sizeof(TermId)));
    steps.push_back({{}, std::move(step.variables), std::move(step.images), {}});
  }
  chain.general.partners = lineage.partners();
  if (wants_images) compose_images(store, steps, chain.general, budget);
  return chain;
}

}  // namespace generalize
