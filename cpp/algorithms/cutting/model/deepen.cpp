#include "algorithms/cutting/model/deepen.h"

#include "algorithms/cutting/model/cutter.h"
#include "algorithms/problem/expansions.h"

namespace generalize::cutting {

Solution deepen(const Problem& problem, const Answer& answer, Value bound, bool proved,
                Budget& budget) {
  Solution solution{answer.pairing, {}, proved ? Status::kOptimal : Status::kLimit, bound};
  if (!chooses_cuts(problem.criteria)) {
    expand_within(problem, answer.variables, solution, budget);
    return solution;
  }

  // Each variable is added once, so that one removal frees its terms. `cuts` has the variables that
  // might be expanded, and `leaves` those whose functors differ.
  VariableSet variables(problem.criteria.injective);
  Array<TermPair>& cuts = solution.cuts;
  Unleased<TermPair> leaves;
  const auto keep = [&](TermPair pair) {
    budget.poll();
    if (variables.contains(pair)) return;
    variables.add(pair);
    (problem.store.same_functor(pair.left, pair.right) ? cuts : leaves).push_back(pair);
  };
  for (const TermPair pair : answer.variables) keep(pair);

  Cutter cutter(problem, variables, budget);
  // Under min_vars, an expansion may add just one variable, for the one that it replaces.
  const CutStyle style{0, true, problem.criteria.min_vars ? 1 : SIZE_MAX, true};
  // An expansion frees two terms, which an earlier attempt may have lacked, so all are tried again.
  for (bool changed = true; changed;) {
    changed = false;
    for (const TermPair cut : std::exchange(cuts, Unleased<TermPair>())) {
      variables.remove(cut);
      if (!cutter.expand(cut, style)) {
        keep(cut);
        continue;
      }
      const Array<TermPair> parts = cutter.used();
      cutter.undo();
      for (const TermPair part : parts) keep(part);
      changed = true;
    }
  }
  leaves.append(cuts.begin(), cuts.end());
  expand_within(problem, leaves, solution, budget);
  return solution;
}

Unleased<TermPair> list_variables(const Problem& problem, const Solution& solution,
                                  const std::function<bool(TermPair)>& is_cut, Budget& budget) {
  const TermStore& store = problem.store;
  ChosenForms forms(store);
  forms.add(solution.expansions, budget);
  FlatMap<bool> seen(budget);
  Unleased<TermPair> variables;
  Unleased<TermPair> pending;
  for (const Match match : solution.pairing) pending.push_back(problem.literals(match));
  while (!pending.empty()) {
    const TermPair pair = pending.back();
    pending.pop_back();
    for (uint32_t i = 0; i < store.arity(pair.left); ++i) {
      budget.poll(32);
      const TermPair arg = forms.child(pair, i);
      if (arg.left == arg.right && store.is_ground(arg.left)) continue;
      if (!seen.insert(arg.key(), true).second) continue;
      const bool expands = store.same_functor(arg.left, arg.right) && !is_cut(arg);
      (expands ? pending : variables).push_back(arg);
    }
  }
  return variables;
}

}  // namespace generalize::cutting
