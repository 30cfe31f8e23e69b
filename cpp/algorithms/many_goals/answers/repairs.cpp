#include "algorithms/many_goals/answers/repairs.h"

#include <algorithm>

#include "algorithms/many_goals/answers/deepening.h"
#include "base/containers/polled.h"
#include "base/containers/union_find.h"
#include "terms/matcher.h"

namespace generalize {
namespace {

// As places in general.variables.
Lists<uint32_t> list_variables(const TermStore& store, const Generalization& general,
                               Budget& budget) {
  Numbering places(budget);
  polled_loop(general.variables.size(), budget, [&](size_t i) { places(general.variables[i]); });
  Lists<uint32_t> lists(budget);
  for (const TermId literal : general.literals) {
    for (const TermId variable : variables_of(store, {literal}, budget))
      lists.add(places(variable));
    lists.close();
  }
  return lists;
}

// Injective substitutions need not compose to one: V to f(A) and W to B, then A to a and B to
// f(a). So a literal stays only if its variables clash with none of those before it.
Unleased<uint32_t> without_clashes(const TermStore& store, const Generalization& general,
                                   Budget& budget) {
  const Lists<uint32_t> variables = list_variables(store, general, budget);
  FlatMap<uint32_t> owners(budget);  // by goal and term
  Unleased<uint32_t> kept;
  for (uint32_t literal = 0; literal < variables.size(); ++literal) {
    bool fits = true;
    for (const uint32_t variable : variables[literal]) {
      budget.poll(16 * general.images.size());
      for (uint32_t goal = 0; goal < general.images.size() && fits; ++goal)
        fits = *owners.insert(pair_key(goal, general.images[goal][variable]), variable).first ==
               variable;
    }
    if (fits) kept.push_back(literal);
  }
  return kept;
}

Unleased<uint32_t> best_component(const ManyProblem& problem, const Generalization& general,
                                  bool needs_first, Budget& budget) {
  const Array<uint32_t> components =
      find_components(list_variables(problem.store, general, budget), budget);
  Unleased<Value> worths(components.size());
  for (size_t i = 0; i < components.size(); ++i)
    worths[components[i]] = add_values(worths[components[i]], problem.worth({general.literals[i]}));
  const auto best =
      needs_first ? 0 : std::max_element(worths.begin(), worths.end()) - worths.begin();
  Unleased<uint32_t> kept;
  for (uint32_t i = 0; i < components.size(); ++i) {
    if (components[i] == static_cast<uint32_t>(best)) kept.push_back(i);
  }
  return kept;
}

}  // namespace

void keep_literals(const TermStore& store, const Array<uint32_t>& places, Generalization& general,
                   Budget& budget) {
  const auto keep = [&](Array<uint32_t>& items) {
    const Array<uint32_t> all = items;
    items.resize(places.size());
    polled_loop(places.size(), budget, [&](size_t i) { items[i] = all[places[i]]; });
  };
  keep(general.literals);
  for (Array<uint32_t>& partners : general.partners) keep(partners);
  relist_variables(store, general, budget);
}

Unleased<uint32_t> find_components(const Lists<uint32_t>& variables_of_literals, Budget& budget) {
  UnionFind linked(variables_of_literals.size(), budget);
  FlatMap<uint32_t> first_holders(budget);
  for (uint32_t literal = 0; literal < variables_of_literals.size(); ++literal) {
    budget.poll(16 * variables_of_literals[literal].size());
    for (const uint32_t variable : variables_of_literals[literal])
      linked.unite(literal, *first_holders.insert(variable, literal).first);
  }
  Unleased<uint32_t> components(variables_of_literals.size());
  for (uint32_t literal = 0; literal < components.size(); ++literal)
    components[literal] = linked.find(literal);
  return components;
}

bool repair(const ManyProblem& problem, size_t forced, Generalization& general, Budget& budget) {
  const auto keep = [&](const Array<uint32_t>& places) {
    if (places.size() < forced || (forced > 0 && places[forced - 1] != forced - 1)) return false;
    if (places.size() < general.literals.size())
      keep_literals(problem.store, places, general, budget);
    return true;
  };
  if (problem.criteria.injective && !keep(without_clashes(problem.store, general, budget)))
    return false;
  deepen(problem.store, problem.criteria, general, budget);
  return !problem.criteria.connected || keep(best_component(problem, general, forced > 0, budget));
}

}  // namespace generalize
