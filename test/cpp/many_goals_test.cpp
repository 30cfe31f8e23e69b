// Lists of goals, and connected pairs, against brute force.
#include "algorithms/goal_lists.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "base/techniques.h"
#include "support/law_trials.h"
#include "support/list_trials.h"
#include "support/trials.h"
#include "support/verify.h"

namespace generalize::testing {
namespace {

Criteria nth_criteria(int trial) { return all_criteria()[trial % 16]; }

std::optional<Optimum> truth_of(const ListTrial& trial) {
  return brute_force(trial.terms.store, trial.goals, trial.request);
}

// For lists beyond brute force: the optimum that the search proves with the goals as they stand.
Optimum proved_optimum(const ListTrial& trial) {
  TermStore store = trial.terms.store;
  Unleased<Goal> goals = trial.goals;
  Budget budget;
  const Generalization general =
      generalize_all(store, goals, trial.request, budget).value().general;
  EXPECT_EQ(general.status, Status::kOptimal) << trial.text();
  return {general.bound, general.variables.size()};
}

ListTrial larger_trial(Random& random, int number, uint32_t literals) {
  ListRequest request{nth_criteria(number)};
  request.criteria.connected = random.below(3) == 0;
  const uint32_t count = 3 + random.below(3);
  if (random.below(3) == 0) request.min_support = count - 1;
  return {random, request, count, {literals, 4, random.below(2)}, random.below(4) == 0};
}

Problem connected_pair(Terms& terms, Random& random, int number) {
  Criteria criteria = nth_criteria(number);
  criteria.connected = true;
  if (random.below(3) == 0) return random_lawful_problem(terms, random, criteria, {3, 3, 1});
  const GoalShape shape{4, 3, random.below(3)};
  const Goal left = terms.goal(random_goal(random, shape));
  return {terms.store, left, terms.goal(random_goal(random, shape)), criteria};
}

TEST(ManyGoals, EqualsBruteForce) {
  Random random;
  for (int number = 0; number < trial_count(2400); ++number) {
    const ListTrial trial = small_list_trial(random, nth_criteria(number));
    const std::optional<Optimum> truth = truth_of(trial);
    Limits limits;
    limits.threads = 1 + random.below(2);
    ASSERT_EQ(run_list(trial, truth, limits).fault, "");
    // A chain's answer could hide what the search misses.
    limits.switches.set(Technique::kChains, Setting::kOff)
        .set(Technique::kClimbing, Setting::kEager);
    ASSERT_EQ(run_list(trial, truth, limits).fault, "");
  }
}

// With one predicate and more literals, the first answer is often not the best.
TEST(ManyGoals, EqualsBruteForceOnOnePredicate) {
  Random random(3);
  for (int number = 0; number < trial_count(40); ++number) {
    ListTrial trial(random, {{Measure::kTau}}, 0, {}, false);
    while (trial.goals.size() < 3) {
      std::string text;
      for (int i = 0; i < 4; ++i) {
        text += "p(";
        for (int k = 0; k < 8; ++k) text += random.below(2) == 0 ? "a," : "b,";
        text += "),";
      }
      trial.goals.push_back(trial.terms.goal(text));
    }
    ASSERT_EQ(run_list(trial, truth_of(trial), {}).fault, "");
  }
}

TEST(ManyGoals, AStopAtEveryStepLeavesAValidAnswer) {
  Random random(2);
  int stops = 0;
  for (int number = 0; number < trial_count(160); ++number) {
    const ListTrial trial = small_list_trial(random, nth_criteria(number));
    const std::optional<Optimum> truth = truth_of(trial);
    for (uint64_t steps = 0;; steps += 1 + steps / 32, ++stops) {
      const ListRun run = run_list(trial, truth, {std::nullopt, steps});
      ASSERT_EQ(run.fault, "") << steps << " steps";
      if (!run.has_stopped) break;
    }
  }
  EXPECT_GT(stops, 300);
}

TEST(ManyGoals, TheOrderOfTheGoalsLeavesTheOptimum) {
  Random random(6);
  for (int number = 0; number < trial_count(96); ++number) {
    ListTrial trial = larger_trial(random, number, 7);
    const Optimum optimum = proved_optimum(trial);
    std::rotate(trial.goals.begin(), trial.goals.begin() + 1, trial.goals.end());
    ASSERT_EQ(run_list(trial, optimum, {}).fault, "");
    std::reverse(trial.goals.begin(), trial.goals.end());
    for (Goal& goal : trial.goals) std::reverse(goal.begin(), goal.end());
    ASSERT_EQ(run_list(trial, optimum, {}).fault, "");
  }
}

// Other threads join only a search that has run for a while, so these lists are larger.
TEST(ManyGoals, ThreadsAgree) {
  Random random(7);
  for (int number = 0; number < trial_count(32); ++number) {
    const ListTrial trial = larger_trial(random, number, 16);
    const Optimum optimum = proved_optimum(trial);
    Limits limits;
    limits.threads = 3;
    ASSERT_EQ(run_list(trial, optimum, limits).fault, "");
    limits.steps = random.below(2000);
    ASSERT_EQ(run_list(trial, optimum, limits).fault, "");
  }
}

TEST(ManyGoals, LargeInjectiveAnswersAreValidAndAsDeepAsTheyCanBe) {
  Random random(5);
  int expandable = 0;
  for (int trial = 0; trial < 12; ++trial) {
    Terms terms;
    Unleased<Goal> goals(4);
    for (Goal& goal : goals) goal = terms.goal(random_goal(random, {10, 6, 3}));
    const Criteria criteria{Measure::kSize, Relation::kSubstitution, true};
    Budget budget({std::nullopt, 20000});
    TermStore& store = terms.store;
    const Generalization result = generalize_all(store, goals, {criteria}, budget).value().general;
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

TEST(ConnectedPair, EqualsBruteForce) {
  Random random(8);
  for (int number = 0; number < trial_count(480); ++number) {
    Terms terms;
    Problem problem = connected_pair(terms, random, number);
    ASSERT_EQ(exactness_fault(terms, problem), "");
    constrain_at_random(problem, random);
    ASSERT_EQ(exactness_fault(terms, problem), "");
    if (number % 7 == 0) {
      ASSERT_EQ(anytime_fault(terms, problem), "");
    }
  }
}

TEST(ConnectedPair, EachOptimumComesOnce) {
  Random random(9);
  for (int number = 0; number < trial_count(320); ++number) {
    Terms terms;
    const Problem problem = connected_pair(terms, random, number);
    ASSERT_EQ(enumeration_fault(problem), "")
        << describe(problem.criteria) << " of [" << terms.text(problem.left) << "] and ["
        << terms.text(problem.right) << "]";
  }
}

}  // namespace
}  // namespace generalize::testing
