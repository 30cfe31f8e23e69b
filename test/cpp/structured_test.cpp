// All combinations of the criteria on goals full of symmetry and independent parts.
#include <gtest/gtest.h>

#include <algorithm>

#include "support/structured_goals.h"
#include "support/trials.h"

namespace generalize::testing {
namespace {

class Structured : public ::testing::TestWithParam<Criteria> {
 protected:
  template <class Check>
  void for_problems(int count, uint32_t literals, Check&& check) {
    count = trial_count(count);
    Random random(count);
    for (int trial = 0; trial < count; ++trial) {
      const bool nested = random.below(2) == 0;
      const auto [left, right] = structured_goals([&](uint32_t n) { return random.below(n); },
                                                  literals - (nested ? 1 : 0), nested);
      Terms terms;
      Problem problem{terms.store, terms.goal(left), terms.goal(right), GetParam()};
      ASSERT_EQ(check(terms, problem, random), "") << left << " and " << right;
    }
  }
};

TEST_P(Structured, EqualsBruteForce) {
  for_problems(100, 6, [](Terms& terms, Problem& problem, Random&) {
    return exactness_fault(terms, problem);
  });
}

// Few of each, so that some symmetry is left.
TEST_P(Structured, HonoursForcedAndForbiddenPairs) {
  for_problems(80, 6, [](Terms& terms, Problem& problem, Random& random) {
    constrain_at_random(problem, random);
    problem.forced.resize(std::min<size_t>(problem.forced.size(), random.below(3)));
    problem.forbidden.resize(std::min<size_t>(problem.forbidden.size(), random.below(4)));
    return exactness_fault(terms, problem);
  });
}

TEST_P(Structured, AStopAtEveryStepLeavesAValidAnswer) {
  for_problems(
      15, 5, [](Terms& terms, Problem& problem, Random&) { return anytime_fault(terms, problem); });
}

TEST_P(Structured, EveryOptimalPairingComesOnce) {
  for_problems(20, 5, [](Terms&, Problem& problem, Random&) { return enumeration_fault(problem); });
}

INSTANTIATE_TEST_SUITE_P(, Structured, ::testing::ValuesIn(all_criteria()),
                         [](const auto& test) { return describe(test.param); });

}  // namespace
}  // namespace generalize::testing
