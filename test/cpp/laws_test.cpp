#include <gtest/gtest.h>

#include "support/law_trials.h"
#include "support/trials.h"

namespace generalize::testing {
namespace {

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

INSTANTIATE_TEST_SUITE_P(Laws, EveryProblemUnderLaws, ::testing::ValuesIn(all_criteria()),
                         [](const auto& test) { return describe(test.param); });

TEST(OrderedProblemsUnderLaws, MatchBruteForce) {
  for (Criteria criteria : all_criteria()) {
    if (criteria.injective) continue;
    criteria.ordered = true;
    for (uint64_t seed = 0; seed < 50; ++seed) ASSERT_EQ(laws_fault(seed, criteria), "") << seed;
  }
}

}  // namespace
}  // namespace generalize::testing
