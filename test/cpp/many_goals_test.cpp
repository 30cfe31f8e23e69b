// Lists of goals, against brute force.
#include "algorithms/goal_lists.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <set>

#include "support/trials.h"
#include "support/verify.h"

namespace generalize::testing {
namespace {

constexpr Value kNoGeneralization = -1;

Generalization generalized(TermStore& store, Array<Goal> goals, const Criteria& criteria,
                           Budget& budget) {
  return generalize_all(store, goals, {criteria}, budget).value().general;
}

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
Value best_value(const TermStore& store, Array<Goal> goals, const Criteria& criteria,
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
    if (!criteria.ordered && !tuple.empty()) rest.append(goal.begin(), at);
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

Array<Goal> random_goals(Terms& terms, Random& random, bool ordered) {
  Array<Goal> goals(1 + random.below(2) * 2 + random.below(2));
  for (Goal& goal : goals) {
    goal = terms.goal(
        random_goal(random, {3 + random.below(goals.size() < 4 ? 4 : 2), 3, 1 + random.below(2)}));
    if (ordered) goal.push_back(goal[0]);
  }
  return goals;
}

// Gives whether a limit stopped it.
bool check_list(Terms& terms, const Array<Goal>& goals, const Criteria& criteria, Value truth,
                const Limits& limits) {
  std::string text = describe(criteria);
  for (const Goal& goal : goals) text += " [" + terms.text(goal) + "]";
  TermStore store = terms.store;
  Budget budget(limits);
  const Generalization result = generalized(store, goals, criteria, budget);
  EXPECT_EQ(find_fault(store, goals, criteria, result), "") << text;
  EXPECT_GE(result.bound, truth) << text;
  EXPECT_TRUE(budget.stopped() || result.bound == truth) << text;
  EXPECT_TRUE(budget.stopped() || result.status == Status::kOptimal) << text;
  return budget.stopped();
}

TEST(ManyGoals, EqualsBruteForce) {
  Random random;
  for (int trial = 0; trial < 1000 && !HasFailure(); ++trial) {
    Terms terms;
    Criteria criteria = random_criteria(random);
    criteria.ordered = random.below(2) == 0;
    const Array<Goal> goals = random_goals(terms, random, criteria.ordered);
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
    Array<Goal> goals(3);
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

// Tries every choice of tuples, with every way to cut each.
class CuttingBruteForce {
 public:
  CuttingBruteForce(const TermStore& store, const Criteria& criteria)
      : store_(store), criteria_(criteria) {}

  Optimum best(const Array<Goal>& goals) {
    extend(goals, {}, 0, {{{}, 0}});
    return best_;
  }

 private:
  using Variables = std::set<Goal>;
  using Ways = std::map<Variables, Value>;

  bool is_injective(const Variables& variables) const {
    std::set<std::pair<size_t, TermId>> seen;
    for (const Goal& terms : variables) {
      for (size_t goal = 0; goal < terms.size(); ++goal) {
        if (!seen.emplace(goal, terms[goal]).second) return false;
      }
    }
    return true;
  }

  Ways product(const Ways& first, const Ways& second) const {
    Ways ways;
    for (const auto& [variables, tau] : first) {
      for (auto [both, more] : second) {
        Variables all = variables;
        all.insert(both.begin(), both.end());
        if (!criteria_.injective || is_injective(all)) ways[all] = std::max(ways[all], tau + more);
      }
    }
    return ways;
  }

  Ways ways_of(const Goal& terms, bool is_literal) const {
    const auto all = [&](auto&& holds) { return std::all_of(terms.begin(), terms.end(), holds); };
    Ways ways;
    if (all([&](TermId term) { return store_.same_functor(terms[0], term); })) {
      ways[{}] = 1;
      for (uint32_t i = 0; i < store_.arity(terms[0]); ++i) {
        Goal args;
        for (const TermId term : terms) args.push_back(store_.arg(term, i));
        ways = product(ways, ways_of(args, false));
      }
    }
    if (!is_literal && (criteria_.relation == Relation::kSubstitution ||
                        all([&](TermId term) { return store_.is_variable(term); }))) {
      ways[{terms}] = 0;
    }
    return ways;
  }

  void extend(Array<Goal> goals, Goal tuple, Value size, const Ways& ways) {
    if (tuple.size() == goals.size()) {
      const Ways more = product(ways, ways_of(tuple, true));
      for (const auto& [variables, tau] : more) {
        const Optimum score{criteria_.measure == Measure::kSize ? size + 1 : tau, variables.size()};
        if (std::pair(score.value, best_.variables) > std::pair(best_.value, score.variables))
          best_ = score;
      }
      if (!more.empty()) extend(goals, {}, size + 1, more);
      return;
    }
    const Goal goal = goals[tuple.size()];
    for (auto at = goal.begin(); at != goal.end(); ++at) {
      if (!tuple.empty() && !store_.same_functor(tuple[0], *at)) continue;
      Goal& rest = goals[tuple.size()] = Goal(at + 1, goal.end());
      if (!criteria_.ordered && !tuple.empty()) rest.append(goal.begin(), at);
      tuple.push_back(*at);
      extend(goals, tuple, size, ways);
      tuple.pop_back();
    }
  }

  const TermStore& store_;
  Criteria criteria_;
  Optimum best_{0, 0};
};

TEST(ManyGoals, SmallInjectiveAndMinVarsProblemsEqualBruteForce) {
  Random random(4);
  const Array<Criteria> all = all_criteria();
  for (int trial = 0; trial < 400 && !HasFailure(); ++trial) {
    Terms terms;
    Criteria criteria = all[trial % all.size()];
    criteria.ordered = !criteria.injective && random.below(2) == 0;
    Array<Goal> goals(3 + random.below(2));
    std::string text = describe(criteria);
    for (Goal& goal : goals) {
      goal = terms.goal(random_goal(random, {8 - static_cast<uint32_t>(goals.size()), 3, 2}));
      text += " [" + terms.text(goal) + "]";
    }
    const Optimum truth = CuttingBruteForce(terms.store, criteria).best(goals);
    for (uint64_t steps = trial % 25 == 0 ? 0 : 1 << 30;; steps += 1 + steps / 8) {
      Budget budget({std::nullopt, steps});
      const Generalization result = generalized(terms.store, goals, criteria, budget);
      ASSERT_EQ(find_fault(terms.store, goals, criteria, result), "") << text;
      ASSERT_GE(result.bound, truth.value) << text;
      if (budget.stopped() && result.status == Status::kLimit) continue;
      ASSERT_EQ(result.status, Status::kOptimal) << text;
      ASSERT_EQ(result.bound, truth.value) << text;
      ASSERT_TRUE(!criteria.min_vars || result.variables.size() == truth.variables) << text;
      break;
    }
  }
}

TEST(ManyGoals, LargeInjectiveAnswersAreValidAndAsDeepAsTheyCanBe) {
  Random random(5);
  int expandable = 0;
  for (int trial = 0; trial < 12; ++trial) {
    Terms terms;
    Array<Goal> goals(4);
    for (Goal& goal : goals) goal = terms.goal(random_goal(random, {10, 6, 3}));
    const Criteria criteria{Measure::kSize, Relation::kSubstitution, true};
    Budget budget({std::nullopt, 20000});
    TermStore& store = terms.store;
    const Generalization result = generalized(store, goals, criteria, budget);
    ASSERT_EQ(find_fault(store, goals, criteria, result), "");
    // A variable that stands for f(T) in each goal could be f(V), unless some T is taken.
    for (size_t v = 0; v < result.variables.size(); ++v) {
      const TermId model = result.images[0][v];
      bool agree = store.arity(model) == 1;
      bool is_taken = false;
      for (const Goal& images : result.images) {
        agree = agree && store.same_functor(model, images[v]);
        is_taken |= agree && std::count(images.begin(), images.end(), store.arg(images[v], 0)) > 0;
      }
      expandable += agree && !is_taken ? 1 : 0;
    }
  }
  EXPECT_EQ(expandable, 0);
}

TEST(ManyGoals, AStopAtEveryStepLeavesAValidAnswer) {
  Random random(2);
  for (int trial = 0; trial < 40 && !HasFailure(); ++trial) {
    Terms terms;
    Criteria criteria = random_criteria(random);
    criteria.ordered = random.below(2) == 0;
    const Array<Goal> goals = random_goals(terms, random, criteria.ordered);
    const Value truth = best_value(terms.store, goals, criteria);
    uint64_t steps = 0;
    while (check_list(terms, goals, criteria, truth, {std::nullopt, steps}))
      steps += 1 + steps / 64;
  }
}

}  // namespace
}  // namespace generalize::testing
