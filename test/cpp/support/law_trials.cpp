#include "support/law_trials.h"

#include <algorithm>
#include <numeric>

#include "algorithms/problem/generalization.h"
#include "algorithms/solve.h"
#include "support/equality.h"
#include "support/trials.h"
#include "terms/laws.h"

namespace generalize::testing {
namespace {

// By arity, from 1. The first is a predicate's, and the last a function's.
constexpr const char* kLawfulNames[] = {"ppf", "qsg", "rut", "vvv"};

std::string lawful_term(Random& random, const GoalShape& shape, uint32_t depth) {
  const uint32_t kind = shape.depth == 0 ? 0 : random.below(depth == 0 ? 6 : 12);
  if (kind < 4) return "V" + std::to_string(random.below(shape.variables));
  if (kind < 6) return kind == 4 ? "a" : "b";
  const std::string first = lawful_term(random, shape, depth - 1);
  if (kind < 8) return "f(" + first + ")";
  return (kind < 11 ? "g(" : "s(") + first + "," + lawful_term(random, shape, depth - 1) + ")";
}

std::string side_of_law(char name, const Permutation& order) {
  std::string text(1, name);
  for (const uint32_t position : order)
    text += (text.size() == 1 ? "(L" : ",L") + std::to_string(position);
  return text + "),";
}

TermId reworded_term(TermStore& store, TermId term, Random& random) {
  if (store.is_variable(term)) return term;
  Root root = root_of(store, term);
  for (TermId& arg : root.second) arg = reworded_term(store, arg, random);
  const std::set<Root> all = rewritings(store, root);
  const Root& chosen = *std::next(all.begin(), random.below(static_cast<uint32_t>(all.size())));
  return store.make(chosen.first, chosen.second);
}

Problem normal_problem(TermStore& store, const Goal& left, const Goal& right,
                       const Criteria& criteria) {
  Problem problem(store, left, right, criteria);
  Budget budget;
  normalize(store, problem, budget);
  return problem;
}

std::array<Goal, 2> random_goals(Terms& terms, Random& random, const GoalShape& shape) {
  const Goal left = terms.goal(random_lawful_goal(random, shape));
  Goal right = terms.goal(random_lawful_goal(random, shape));
  for (size_t i = 0; i < std::min(left.size(), right.size()); ++i) {
    if (random.below(4) == 0) right[i] = left[random.below(static_cast<uint32_t>(left.size()))];
  }
  return {left, without_repeats(reworded(terms.store, right, random))};
}

bool keeps_first_of_each_class(const TermStore& store, const Goal& given, const Goal& kept) {
  Equality equality(store);
  std::set<uint32_t> seen;
  Goal firsts;
  for (const TermId literal : given) {
    if (seen.insert(equality.class_of(literal)).second) firsts.push_back(literal);
  }
  return firsts == kept;
}

std::pair<Value, size_t> optimum_of(const Problem& problem) {
  Budget budget;
  const Optimum score = evaluate(problem, solve(problem, budget).value(), budget);
  return {score.value, problem.criteria.min_vars ? score.variables : 0};
}

}  // namespace

void set_laws(Terms& terms, const std::string& sides) {
  const Goal all = root_of(terms.store, terms.term("laws(" + sides + ")")).second;
  Unleased<Law> laws;
  for (size_t i = 0; i + 1 < all.size(); i += 2) {
    const auto [left, variables] = root_of(terms.store, all[i]);
    const auto [right, permuted] = root_of(terms.store, all[i + 1]);
    Law& law = laws.emplace_back(Law{left, right, {}});
    for (const TermId variable : permuted) {
      const auto place = std::find(variables.begin(), variables.end(), variable);
      law.order.push_back(static_cast<uint32_t>(place - variables.begin()));
    }
  }
  Budget budget;
  terms.store.set_laws(std::make_shared<Laws>(laws, budget));
}

std::string random_laws(Random& random) {
  std::string text = random.below(2) == 0 ? "g(L0,L1),g(L1,L0)," : "";
  for (uint32_t count = 1 + random.below(5); count > 0; --count) {
    const uint32_t arity = std::array{1, 2, 2, 2, 3, 3, 4, 4}[random.below(8)];
    Permutation order(arity);
    std::iota(order.begin(), order.end(), 0);
    const char name = kLawfulNames[arity - 1][random.below(3)];
    text += side_of_law(name, order);
    for (uint32_t i = 1; i < arity; ++i) std::swap(order[i], order[random.below(i + 1)]);
    text +=
        side_of_law(random.below(2) == 0 ? name : kLawfulNames[arity - 1][random.below(3)], order);
  }
  return text;
}

std::string random_lawful_goal(Random& random, const GoalShape& shape) {
  std::string text;
  for (uint32_t i = 0; i < shape.literals; ++i) {
    const uint32_t arity = std::array{1, 2, 2, 2, 2, 3, 3, 4}[random.below(8)];
    text += kLawfulNames[arity - 1][random.below(4) == 0 ? 1 : 0];
    for (uint32_t k = 0; k < arity; ++k) {
      text += k == 0 ? '(' : ',';
      text += lawful_term(random, shape, arity > 2 ? 0 : shape.depth);
    }
    text += "),";
  }
  return text;
}

Goal reworded(TermStore& store, const Goal& goal, Random& random) {
  Goal result;
  for (const TermId literal : goal) result.push_back(reworded_term(store, literal, random));
  return result;
}

Problem random_lawful_problem(Terms& terms, Random& random, const Criteria& criteria,
                              const GoalShape& shape) {
  set_laws(terms, random_laws(random));
  const auto [left, right] = random_goals(terms, random, shape);
  return normal_problem(terms.store, left, right, criteria);
}

std::string laws_fault(uint64_t seed, const Criteria& criteria) {
  Random random(seed);
  Terms terms;
  TermStore& store = terms.store;
  const std::string laws = random_laws(random);
  set_laws(terms, laws);
  const uint32_t depth = random.below(3);
  const GoalShape shape{depth == 2 ? 2U : 3U, 2 + random.below(3), depth};
  const auto [left, right] = random_goals(terms, random, shape);
  const auto with_laws = [&](const std::string& fault) { return fault + ", laws " + laws; };
  const std::string goals =
      ": " + describe(criteria) + " of [" + terms.text(left) + "] and [" + terms.text(right) + "]";

  Problem problem = normal_problem(store, left, right, criteria);
  if (!criteria.ordered && (!keeps_first_of_each_class(store, left, problem.written(0)) ||
                            !keeps_first_of_each_class(store, right, problem.written(1)))) {
    return with_laws("equal literals do not count once" + goals);
  }
  if (const std::string fault = exactness_fault(terms, problem); !fault.empty()) {
    return with_laws(fault);
  }
  const Problem other = normal_problem(store, reworded(store, left, random),
                                       reworded(store, right, random), criteria);
  if (optimum_of(other) != optimum_of(problem)) {
    return with_laws("rewording changes the optimum" + goals);
  }
  if (criteria.ordered) return "";
  constrain_at_random(problem, random);
  const std::string fault = exactness_fault(terms, problem);
  return fault.empty() ? fault : with_laws(fault);
}

}  // namespace generalize::testing
