#include <gtest/gtest.h>

#include "algorithms/solve.h"
#include "support/goals.h"

namespace generalize::testing {
namespace {

TEST(Portable, GivesTheAnswersOfTheVectorCode) {
  Random random;
  for (const Criteria criteria : all_criteria()) {
    for (const GoalShape shape : {GoalShape{45, 20, 0}, GoalShape{150, 30, 3}}) {
      Terms terms;
      const Problem problem{terms.store, terms.goal(random_goal(random, shape)),
                            terms.goal(random_goal(random, shape)), criteria};
      const auto solve_with = [&](Isa isa) {
        Limits limits{std::nullopt, criteria.relation == Relation::kRenaming && !criteria.min_vars
                                        ? 20000
                                        : 1000};
        limits.isa = isa;
        Budget budget(limits);
        return solve(problem, budget).value();
      };
      const Solution portable = solve_with(Isa::kPortable);
      const Solution vector = solve_with(best_isa());
      EXPECT_EQ(portable.pairing, vector.pairing) << describe(criteria);
      EXPECT_EQ(portable.bound, vector.bound) << describe(criteria);
    }
  }
}

}  // namespace
}  // namespace generalize::testing
