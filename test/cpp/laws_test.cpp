#include <gtest/gtest.h>

#include <algorithm>

#include "algorithms/kswap.h"
#include "algorithms/problem/generalization.h"
#include "algorithms/solve.h"
#include "support/law_trials.h"
#include "support/stability.h"
#include "support/trials.h"

namespace generalize::testing {
namespace {

// NOLINTNEXTLINE(misc-no-recursion)
std::string balanced_sum(Random& random, uint32_t depth) {
  if (depth == 0) return "V" + std::to_string(random.below(12));
  const std::string first = balanced_sum(random, depth - 1);
  return "g(" + first + "," + balanced_sum(random, depth - 1) + ")";
}

class EveryProblemUnderLaws : public ::testing::TestWithParam<Criteria> {};

TEST_P(EveryProblemUnderLaws, MatchesBruteForce) {
  for (uint64_t seed = 0; seed < 150; ++seed) ASSERT_EQ(laws_fault(seed, GetParam()), "") << seed;
}

TEST_P(EveryProblemUnderLaws, IsValidAtEveryStep) {
  Random random(5);
  for (int trial = 0; trial < 10; ++trial) {
    Terms terms;
    const Problem problem = random_lawful_problem(terms, random, GetParam(), {3, 3, 1});
    ASSERT_EQ(anytime_fault(terms, problem), "");
  }
}

TEST_P(EveryProblemUnderLaws, GivesEveryOptimalPairingOnce) {
  Random random(6);
  for (int trial = 0; trial < 25; ++trial) {
    Terms terms;
    const Problem problem = random_lawful_problem(terms, random, GetParam(), {3, 3, 1});
    SCOPED_TRACE(terms.text(problem.left) + " and " + terms.text(problem.right));
    ASSERT_EQ(enumeration_fault(problem), "");
  }
}

TEST_P(EveryProblemUnderLaws, CanBeInterruptedAmongHundredsOfCommutativeNodes) {
  struct Interrupt {};
  Random random(7);
  Terms terms;
  set_laws(terms, "g(X,Y),g(Y,X)");
  const Goal left = terms.goal("p(" + balanced_sum(random, 9) + ")");
  Problem problem(terms.store, left, terms.goal("p(" + balanced_sum(random, 9) + ")"), GetParam());
  Budget unlimited;
  normalize(terms.store, problem, unlimited);
  for (const int last : {1, 2, 4}) {
    int check_ins = 0;
    Budget budget({}, [&] {
      if (++check_ins == last) throw Interrupt{};
    });
    EXPECT_THROW(solve(problem, budget), Interrupt);
    EXPECT_EQ(budget.memory_used(), 0U);
  }
}

INSTANTIATE_TEST_SUITE_P(Laws, EveryProblemUnderLaws, ::testing::ValuesIn(all_criteria()),
                         [](const auto& test) { return describe(test.param); });

TEST(KswapUnderLaws, IsValidAndStable) {
  Random random(8);
  for (const Criteria& criteria : all_criteria()) {
    if (!criteria.injective || criteria.min_vars) continue;
    for (uint64_t trial = 0; trial < 90; ++trial) {
      Terms terms;
      const Problem problem =
          random_lawful_problem(terms, random, criteria, {4, 3, random.below(2)});
      SCOPED_TRACE(terms.text(problem.left) + " and " + terms.text(problem.right));
      const uint64_t k = trial % 3;
      Budget budget;
      Solution solution = solve_kswap(problem, k, budget);
      ASSERT_EQ(solution_fault(problem, solution, brute_force(problem)), "");
      if (solution.status != Status::kStable) continue;
      std::sort(solution.pairing.begin(), solution.pairing.end());
      ASSERT_TRUE(is_stable_by_definition(score_all_pairings(problem), solution.pairing, k)) << k;
    }
  }
}

TEST(OrderedProblemsUnderLaws, MatchBruteForce) {
  for (Criteria criteria : all_criteria()) {
    if (criteria.injective) continue;
    criteria.ordered = true;
    for (uint64_t seed = 0; seed < 50; ++seed) ASSERT_EQ(laws_fault(seed, criteria), "") << seed;
  }
}

}  // namespace
}  // namespace generalize::testing
