// Problems that split into independent parts, against brute force on the whole.
#include "algorithms/problem/parts.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "algorithms/problem/generalization.h"
#include "algorithms/solve.h"
#include "algorithms/solve_parts.h"
#include "support/structured_goals.h"
#include "support/trials.h"

namespace generalize::testing {
namespace {

size_t part_count(const std::string& left, const std::string& right, Criteria criteria) {
  Terms terms;
  Budget budget;
  return split_into_parts({terms.store, terms.goal(left), terms.goal(right), criteria}, budget)
      .size();
}

constexpr Criteria kInjective{Measure::kSize, Relation::kSubstitution, true, false};
constexpr Criteria kRenaming{Measure::kSize, Relation::kRenaming, true, false};
constexpr Criteria kMinVars{Measure::kSize, Relation::kSubstitution, false, true};

TEST(Parts, ASubtermOfOneGoalLinksOnlyUnderInjectivity) {
  const std::string right = "p(A), p(B), q(C), q(D)";
  EXPECT_EQ(part_count("p(X), q(X)", right, kInjective), 0U);
  EXPECT_EQ(part_count("p(X), q(X)", right, kMinVars), 2U);
}

TEST(Parts, AConstantLinksOnlyUnderSubstitution) {
  const std::string right = "p(A,a), p(B,a), q(C,a), q(D,a)";
  EXPECT_EQ(part_count("p(X,a), q(Y,a)", right, kInjective), 0U);
  EXPECT_EQ(part_count("p(X,a), q(Y,a)", right, kRenaming), 2U);
}

// Calls check(problem, parts) for seeded problems that split.
template <class Check>
void for_split_problems(int count, Check&& check) {
  Random random(count);
  for (int found = 0; found < count;) {
    const auto [left, right] =
        structured_goals([&](uint32_t n) { return random.below(n); }, 6, random.below(2) == 0);
    Terms terms;
    Problem problem{terms.store, terms.goal(left), terms.goal(right),
                    all_criteria()[random.below(16)]};
    if (random.below(3) == 0) constrain_at_random(problem, random);
    Budget budget;
    const Unleased<Part> parts = split_into_parts(problem, budget);
    if (parts.empty() || !(problem.criteria.injective || problem.criteria.min_vars)) continue;
    ++found;
    SCOPED_TRACE(describe(problem.criteria));
    SCOPED_TRACE(left);
    SCOPED_TRACE(right);
    check(problem, parts);
    if (::testing::Test::HasFailure()) return;
  }
}

TEST(Parts, TheirOptimaAddUpToThatOfTheWhole) {
  for_split_problems(1500, [](const Problem& problem, const Array<Part>& parts) {
    const std::optional<BruteForce> truth = brute_force(problem);
    Budget budget;
    const std::optional<Solution> solution = solve_parts(parts, {}, solve, budget);
    ASSERT_EQ(solution_fault(problem, solution, truth), "");
    if (!solution || !truth) return;
    EXPECT_EQ(solution->status, Status::kOptimal);
    const std::optional<Solution> aimed = solve_parts(parts, truth->optimum, solve, budget);
    ASSERT_TRUE(aimed);
    const Optimum score = evaluate(problem, *aimed, budget);
    EXPECT_EQ(score.value, truth->optimum.value);
    EXPECT_TRUE(!problem.criteria.min_vars || score.variables == truth->optimum.variables);
  });
}

TEST(Parts, AStopAtEveryStepLeavesAValidAnswerOrAProof) {
  for_split_problems(200, [](const Problem& problem, const Array<Part>& parts) {
    const std::optional<BruteForce> truth = brute_force(problem);
    for (Limits limits{std::nullopt, 0};; ++*limits.steps) {
      Budget budget(limits);
      try {
        const std::optional<Solution> solution = solve_parts(parts, {}, solve, budget);
        ASSERT_EQ(solution_fault(problem, solution, truth), "");
        if (!solution || solution->status == Status::kOptimal) break;
      } catch (const LimitReached&) {
        ASSERT_FALSE(problem.forced.empty());
      }
      ASSERT_EQ(budget.cause(), Stop::kSteps);
    }
  });
}

// A part that can't be proved comes first, by size. The other must still get its turn.
TEST(Parts, AHardPartDoesNotStarveTheOthers) {
  Random random(1);
  std::string sides[2];
  for (std::string& side : sides) {
    for (int i = 0; i < 200; ++i) {
      side +=
          "e(V" + std::to_string(random.below(50)) + ",V" + std::to_string(random.below(50)) + "),";
    }
    for (int i = 0; i < 300; ++i)
      side += "c(W" + std::to_string(i) + ",W" + std::to_string(i + 1) + "),";
  }
  Terms terms;
  const Problem problem{terms.store, terms.goal(sides[0]), terms.goal(sides[1]), kRenaming};
  Budget budget({std::nullopt, 5000});
  const Solution solution = solve(problem, budget).value();
  EXPECT_EQ(solution.status, Status::kLimit);
  const TermId link = problem.left.back();
  EXPECT_EQ(std::count_if(solution.pairing.begin(), solution.pairing.end(),
                          [&](Match match) {
                            return terms.store.same_functor(problem.left[match.left], link);
                          }),
            300);
}

}  // namespace
}  // namespace generalize::testing
