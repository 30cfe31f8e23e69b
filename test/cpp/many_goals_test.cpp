// Lists of goals, against brute force.
#include "algorithms/many_goals/many_goals.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "support/trials.h"
#include "support/verify.h"

namespace generalize::testing {
namespace {

constexpr Value kNoGeneralization = -1;

Value common_tau(const TermStore& store, const Goal& terms, Relation relation) {
  const auto all = [&](auto&& holds) { return std::all_of(terms.begin(), terms.end(), holds); };
  if (!all([&](TermId term) { return store.same_functor(terms[0], term); })) {
    return relation == Relation::kSubstitution ||
                   all([&](TermId term) { return store.is_variable(term); })
               ? 0
               : kNoGeneralization;
  }
  Value tau = 1;
  for (uint32_t i = 0; i < store.arity(terms[0]); ++i) {
    Goal args;
    for (const TermId term : terms) args.push_back(store.arg(term, i));
    const Value below = common_tau(store, args, relation);
    if (below == kNoGeneralization) return below;
    tau += below;
  }
  return tau;
}

// Tries every way to finish `tuple`, and every choice of tuples from what is left.
Value best_value(const TermStore& store, std::vector<Goal> goals, const Criteria& criteria,
                 Goal tuple = {}) {
  if (tuple.size() == goals.size()) {
    const Value tau = common_tau(store, tuple, criteria.relation);
    return tau <= 0 ? 0
                    : (criteria.measure == Measure::kSize ? 1 : tau) +
                          best_value(store, goals, criteria);
  }
  const Goal goal = goals[tuple.size()];
  Value best = 0;
  for (auto at = goal.begin(); at != goal.end(); ++at) {
    if (!tuple.empty() && !store.same_functor(tuple[0], *at)) continue;
    Goal& rest = goals[tuple.size()] = Goal(at + 1, goal.end());
    if (!criteria.ordered && !tuple.empty()) rest.insert(rest.begin(), goal.begin(), at);
    tuple.push_back(*at);
    best = std::max(best, best_value(store, goals, criteria, tuple));
    tuple.pop_back();
  }
  return best;
}

Criteria random_criteria(Random& random) {
  const Relation relation = random.below(4) == 0 ? Relation::kRenaming : Relation::kSubstitution;
  return {random.below(4) == 0 ? Measure::kSize : Measure::kTau, relation};
}

std::vector<Goal> random_goals(Terms& terms, Random& random, bool ordered) {
  std::vector<Goal> goals(1 + random.below(2) * 2 + random.below(2));
  for (Goal& goal : goals) {
    goal = terms.goal(
        random_goal(random, {3 + random.below(goals.size() < 4 ? 4 : 2), 3, 1 + random.below(2)}));
    if (ordered) goal.push_back(goal[0]);
  }
  return goals;
}

// Gives whether a limit stopped it.
bool check_list(Terms& terms, const std::vector<Goal>& goals, const Criteria& criteria, Value truth,
                const Limits& limits) {
  std::string text = describe(criteria);
  for (const Goal& goal : goals) text += " [" + terms.text(goal) + "]";
  TermStore store = terms.store;
  Budget budget(limits);
  const Generalization result = generalize_all(store, goals, criteria, false, budget);
  EXPECT_EQ(find_fault(store, goals, criteria, result), "") << text;
  if (!criteria.injective) {
    EXPECT_GE(result.bound, truth) << text;
    EXPECT_TRUE(budget.stopped() || result.bound == truth) << text;
    EXPECT_TRUE(budget.stopped() || criteria.min_vars || result.status == Status::kOptimal) << text;
  }
  return budget.stopped();
}

TEST(ManyGoals, EqualsBruteForce) {
  Random random;
  for (int trial = 0; trial < 1000 && !HasFailure(); ++trial) {
    Terms terms;
    Criteria criteria = random_criteria(random);
    criteria.ordered = random.below(2) == 0;
    const std::vector<Goal> goals = random_goals(terms, random, criteria.ordered);
    Limits limits;
    limits.threads = 1 + random.below(2);
    check_list(terms, goals, criteria, best_value(terms.store, goals, criteria), limits);
  }
}

// With one predicate and more literals, the first answer is often not the best.
TEST(ManyGoals, EqualsBruteForceOnOnePredicate) {
  Random random(3);
  for (int trial = 0; trial < 60 && !HasFailure(); ++trial) {
    Terms terms;
    std::vector<Goal> goals(3);
    for (Goal& goal : goals) {
      std::string text;
      for (int i = 0; i < 4; ++i) {
        text += "p(";
        for (int k = 0; k < 8; ++k) text += random.below(2) == 0 ? "a," : "b,";
        text += "),";
      }
      goal = terms.goal(text);
    }
    const Criteria criteria{Measure::kTau};
    check_list(terms, goals, criteria, best_value(terms.store, goals, criteria), {});
  }
}

TEST(ManyGoals, InjectiveAndMinVarsAnswersAreValid) {
  Random random(4);
  const std::vector<Criteria> all = all_criteria();
  for (int trial = 0; trial < 800 && !HasFailure(); ++trial) {
    Terms terms;
    const Criteria criteria = all[trial % all.size()];
    const std::vector<Goal> goals = random_goals(terms, random, false);
    check_list(terms, goals, criteria, best_value(terms.store, goals, criteria), {});
  }
}

TEST(ManyGoals, AStopAtEveryStepLeavesAValidAnswer) {
  Random random(2);
  for (int trial = 0; trial < 40 && !HasFailure(); ++trial) {
    Terms terms;
    Criteria criteria = random_criteria(random);
    criteria.ordered = random.below(2) == 0;
    const std::vector<Goal> goals = random_goals(terms, random, criteria.ordered);
    const Value truth = best_value(terms.store, goals, criteria);
    uint64_t steps = 0;
    while (check_list(terms, goals, criteria, truth, {std::nullopt, steps}))
      steps += 1 + steps / 64;
  }
}

}  // namespace
}  // namespace generalize::testing
