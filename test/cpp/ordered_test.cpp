// The problems on two sequences, against enumeration.
#include <gtest/gtest.h>

#include "algorithms/ordered/embedding_msg.h"
#include "algorithms/problem/generalization.h"
#include "algorithms/solve.h"
#include "support/law_trials.h"
#include "support/trials.h"

namespace generalize::testing {
namespace {

Goal random_sequence(Terms& terms, Random& random, uint32_t literals) {
  Goal goal = terms.goal(random_goal(random, {1 + random.below(literals), 3, random.below(3)}));
  goal.push_back(goal[random.below(goal.size())]);
  return goal;
}

// With one predicate, many pairings have the best value.
Goal random_edges(Terms& terms, Random& random, uint32_t count, uint32_t variables, bool nested) {
  const auto argument = [&] {
    const std::string variable = "V" + std::to_string(random.below(variables));
    return nested && random.below(3) == 0 ? "f(" + variable + ",V0)" : variable;
  };
  Goal goal;
  while (goal.size() < count) {
    const std::string from = argument();
    goal.push_back(terms.term("e(" + from + "," + argument() + ")"));
  }
  return goal;
}

Criteria random_ordered_criteria(Random& random, bool min_vars) {
  const Relation relation = random.below(4) == 0 ? Relation::kRenaming : Relation::kSubstitution;
  return {random.below(2) == 0 ? Measure::kSize : Measure::kTau, relation, false, min_vars, true};
}

TEST(Ordered, EqualsBruteForceAndStopsAnywhere) {
  Random random;
  for (int trial = 0; trial < 1000; ++trial) {
    Terms terms;
    Problem problem{terms.store, random_sequence(terms, random, 5),
                    random_sequence(terms, random, 6),
                    random_ordered_criteria(random, trial % 3 != 0)};
    if (random.below(4) == 0) problem.forced = {{0, 0}};
    ASSERT_EQ(exactness_fault(terms, problem), "");
    ASSERT_EQ(trial % 10 == 0 ? anytime_fault(terms, problem) : "", "");
  }
}

TEST(Ordered, EqualsBruteForceUnderLaws) {
  Random random(6);
  for (uint64_t trial = 0; trial < 600; ++trial) {
    const Criteria criteria = random_ordered_criteria(random, trial % 3 != 0);
    if (criteria.min_vars && criteria.measure == Measure::kSize) continue;
    ASSERT_EQ(laws_fault(trial, criteria), "");
    if (trial % 10 != 0) continue;
    Terms terms;
    const Problem problem = random_lawful_problem(terms, random, criteria, {4, 3, 2});
    ASSERT_EQ(anytime_fault(terms, problem), "");
  }
}

TEST(Ordered, FindsTheFewestVariablesAmongManyTies) {
  Random random(2);
  for (int trial = 0; trial < 150; ++trial) {
    Terms terms;
    const bool nested = trial % 2 == 0;
    const Problem problem{terms.store, random_edges(terms, random, nested ? 4 : 5, 4, nested),
                          random_edges(terms, random, nested ? 7 : 10, 4, nested),
                          random_ordered_criteria(random, true)};
    Limits limits;
    limits.threads = 1 + random.below(2);
    ASSERT_EQ(exactness_fault(terms, problem, limits), "");
  }
}

TEST(Ordered, ListsEachPairingWithTheFewestVariablesOnce) {
  Random random(3);
  for (int trial = 0; trial < 150; ++trial) {
    Terms terms;
    const Problem problem{terms.store, random_edges(terms, random, 3, 3, true),
                          random_edges(terms, random, 2 + random.below(5), 2, true),
                          random_ordered_criteria(random, true)};
    ASSERT_EQ(enumeration_fault(problem), "") << "trial " << trial;
  }
}

// Too long for brute force, and long enough to branch.
TEST(Ordered, FindsACopyOfOneSequenceInTheOther) {
  Random random(4);
  for (int trial = 0; trial < 10; ++trial) {
    Terms terms;
    const Goal hidden = random_edges(terms, random, 30, 12, false);
    Goal longer = hidden;
    for (const TermId noise : random_edges(terms, random, 30, 12, false))
      longer.insert(longer.begin() + random.below(longer.size()), noise);
    const Problem problem{terms.store, hidden, longer, {Measure::kTau, {}, false, true, true}};
    Budget budget;
    const Solution solution = solve(problem, budget).value();
    EXPECT_EQ(solution.status, Status::kOptimal);
    EXPECT_EQ(evaluate(problem, solution, budget).variables,
              variables_of(terms.store, hidden, budget).size());
  }
}

// The pairings that embedding_msg may choose from, of which the best.
std::optional<BruteForce> best_embedding(const Problem& problem, const EmbeddingRules& rules,
                                         std::set<Pairing>& allowed) {
  Budget budget;
  Embedding embedding(problem.store, rules, budget);
  std::optional<BruteForce> best;
  for (const auto& [pairing, score] : score_all_pairings(problem)) {
    const auto embeds = [&](Match match) { return embedding.holds(problem.literals(match)); };
    if (pairing.size() < problem.left.size() ||
        !std::all_of(pairing.begin(), pairing.end(), embeds))
      continue;
    allowed.insert(pairing);
    if (!best || std::pair(score.value, best->optimum.variables) >
                     std::pair(best->optimum.value, score.variables)) {
      best = {score, {}};
    }
  }
  return best;
}

TEST(EmbeddingMsg, EqualsEnumerationAndStopsAnywhere) {
  Random random(5);
  int with_choice = 0;
  for (int trial = 0; trial < 400; ++trial) {
    Terms terms;
    const Problem problem{terms.store,
                          random_edges(terms, random, 1 + random.below(3), 3, true),
                          random_edges(terms, random, 1 + random.below(8), 3, true),
                          {Measure::kTau, {}, false, true, true}};
    const EmbeddingRules rules{trial % 2 == 0, {}};
    std::set<Pairing> allowed;
    const std::optional<BruteForce> truth = best_embedding(problem, rules, allowed);
    with_choice += allowed.size() > 1 ? 1 : 0;
    bool answered = false;
    for (uint64_t steps = 0;; steps += trial % 10 == 0 ? 1 : 1000) {
      Budget budget({std::nullopt, steps});
      std::optional<Solution> solution;
      try {
        solution = solve_embedding_msg(problem, rules, budget);
      } catch (const LimitReached&) {
        ASSERT_FALSE(answered);
        continue;
      }
      answered = true;
      ASSERT_EQ(solution_fault(problem, solution, truth), "") << "trial " << trial;
      if (!solution) break;
      std::sort(solution->pairing.begin(), solution->pairing.end());
      ASSERT_EQ(allowed.count(solution->pairing), 1U);
      if (solution->status == Status::kOptimal) {
        ASSERT_EQ(solution->bound, truth->optimum.value);
        break;
      }
      ASSERT_TRUE(budget.stopped());
    }
  }
  EXPECT_GT(with_choice, 100);
}

}  // namespace
}  // namespace generalize::testing
