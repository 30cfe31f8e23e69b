// All combinations of the criteria against brute force, on seeded random goals.
#include <gtest/gtest.h>

#include "support/trials.h"

namespace generalize::testing {
namespace {

class Exact : public ::testing::TestWithParam<Criteria> {
 protected:
  template <class Check>
  void for_random_problems(int count, Check&& check) {
    Random random(count);
    for (int trial = 0; trial < count; ++trial) {
      const uint32_t depth = random.below(3);
      const auto shape = [&] {
        return GoalShape{random.below(depth == 0 ? 9 : 7 - depth), 1 + random.below(4), depth};
      };
      Terms terms;
      Problem problem{terms.store, terms.goal(random_goal(random, shape())),
                      terms.goal(random_goal(random, shape())), GetParam()};
      ASSERT_EQ(check(terms, problem, random), "");
    }
  }
};

TEST_P(Exact, EqualsBruteForce) {
  for_random_problems(
      400, [](Terms& terms, Problem& problem, Random&) { return exactness_fault(terms, problem); });
}

TEST_P(Exact, HonoursForcedAndForbiddenPairs) {
  for_random_problems(300, [](Terms& terms, Problem& problem, Random& random) {
    constrain_at_random(problem, random);
    return exactness_fault(terms, problem);
  });
}

TEST_P(Exact, AStopAtEveryStepLeavesAValidAnswer) {
  for_random_problems(100, [](Terms& terms, Problem& problem, Random& random) {
    if (random.below(4) == 0) constrain_at_random(problem, random);
    return anytime_fault(terms, problem);
  });
}

INSTANTIATE_TEST_SUITE_P(, Exact, ::testing::ValuesIn(all_criteria()),
                         [](const auto& test) { return describe(test.param); });

}  // namespace
}  // namespace generalize::testing
