#include "algorithms/kswap.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "support/stability.h"
#include "support/trials.h"

namespace generalize::testing {
namespace {

template <class Check>
void for_random_problems(int count, Check&& check) {
  Random random(count);
  for (int trial = 0; trial < count && !::testing::Test::HasFailure(); ++trial) {
    Terms terms;
    const auto goal = [&] {
      return terms.goal(random_goal(random, {7, 6, 0}) + ", s(V1,f(a)), s(V" +
                        std::to_string(random.below(7)) + ",f(a))");
    };
    const Criteria criteria{trial % 2 == 0 ? Measure::kSize : Measure::kTau, Relation::kRenaming,
                            true};
    const Problem problem{terms.store, goal(), goal(), criteria};
    SCOPED_TRACE(terms.text(problem.left) + " and " + terms.text(problem.right));
    check(problem, score_all_pairings(problem), random);
  }
}

constexpr uint64_t kSizes[] = {0, 1, 2, 3, 4, kInfiniteK};

TEST(Kswap, ItsAnswerIsStableOrSaysThatItStopped) {
  for_random_problems(150, [](const Problem& problem, const Scores& scores, Random&) {
    const std::optional<BruteForce> truth = brute_force(problem);
    for (const uint64_t k : kSizes) {
      for (Limits limits{std::nullopt, 0};; *limits.steps += 1 + *limits.steps / 4) {
        Budget budget(limits);
        Solution solution = solve_kswap(problem, k, budget);
        ASSERT_EQ(solution_fault(problem, solution, truth), "");
        ASSERT_TRUE(solution.status != Status::kLimit || budget.stopped());
        if (solution.status == Status::kLimit) continue;
        std::sort(solution.pairing.begin(), solution.pairing.end());
        ASSERT_TRUE(is_stable_by_definition(scores, solution.pairing, k)) << "K = " << k;
        break;
      }
    }
  });
}

TEST(Kswap, TheStabilityTestFollowsTheDefinition) {
  for_random_problems(100, [](const Problem& problem, const Scores& scores, Random& random) {
    for (const auto& [pairing, score] : scores) {
      if (random.below(scores.size()) >= 10 + 5 * pairing.size() * pairing.size()) continue;
      for (const uint64_t k : kSizes) {
        Budget budget;
        ASSERT_EQ(is_kswap_stable(problem, pairing, k, budget),
                  is_stable_by_definition(scores, pairing, k))
            << "K = " << k;
      }
    }
  });
}

}  // namespace
}  // namespace generalize::testing
