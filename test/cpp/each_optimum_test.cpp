#include <gtest/gtest.h>

#include "support/trials.h"

namespace generalize::testing {
namespace {

Unleased<Criteria> criteria_with_ordered() {
  Unleased<Criteria> all = all_criteria();
  for (Criteria criteria : all_criteria()) {
    criteria.ordered = true;
    if (!criteria.injective && !criteria.min_vars) all.push_back(criteria);
  }
  return all;
}

class Each : public ::testing::TestWithParam<Criteria> {};

TEST_P(Each, GivesEveryOptimalPairingOnce) {
  Random random;
  for (int trial = 0; trial < 150; ++trial) {
    const uint32_t depth = random.below(3);
    const auto shape = [&] {
      return GoalShape{random.below(7 - depth), 1 + random.below(4), depth};
    };
    Terms terms;
    const Problem problem{terms.store, terms.goal(random_goal(random, shape())),
                          terms.goal(random_goal(random, shape())), GetParam()};
    SCOPED_TRACE(terms.text(problem.left) + " and " + terms.text(problem.right));
    ASSERT_EQ(enumeration_fault(problem), "");
  }
}

INSTANTIATE_TEST_SUITE_P(, Each, ::testing::ValuesIn(criteria_with_ordered()),
                         [](const auto& test) { return describe(test.param); });

}  // namespace
}  // namespace generalize::testing
