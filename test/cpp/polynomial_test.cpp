#include <gtest/gtest.h>

#include <algorithm>

#include "algorithms/problem/generalization.h"
#include "algorithms/problem/weights.h"
#include "algorithms/solve.h"
#include "support/trials.h"

namespace generalize::testing {
namespace {

template <class Weight>
WeightMatrix<Weight> random_matrix(Random& random, uint32_t rows, uint32_t columns, Weight unit,
                                   Budget& budget) {
  WeightMatrix<Weight> matrix(rows, columns, budget);
  for (uint32_t i = 0; i < rows; ++i) {
    std::generate_n(matrix.add_row(), columns, [&] { return random.below(9) * unit; });
  }
  return matrix;
}

// Feasible prices that are tight on the assignment prove it optimal, by LP duality.
template <class Weight>
void expect_certificate(const WeightMatrix<Weight>& matrix, const Assignment<Weight>& result) {
  ASSERT_TRUE(result.complete);
  Unleased<bool> used(matrix.columns);
  for (uint32_t i = 0; i < matrix.rows; ++i) {
    const uint32_t own = result.column_of_row[i];
    ASSERT_FALSE(used[own]);
    used[own] = true;
    ASSERT_EQ(result.row_price[i] + result.column_price[own], matrix.row(i)[own]);
    for (uint32_t j = 0; j < matrix.columns; ++j) {
      ASSERT_GE(result.row_price[i] + result.column_price[j], matrix.row(i)[j]);
    }
  }
  for (uint32_t j = 0; j < matrix.columns; ++j) ASSERT_TRUE(used[j] || result.column_price[j] == 0);
}

template <class Weight>
void check_assignments(Weight unit) {
  Random random;
  for (int trial = 0; trial < 200; ++trial) {
    const uint32_t rows = 1 + random.below(trial % 10 == 0 ? 90 : 9);
    Limits portable;
    portable.isa = Isa::kPortable;
    Budget vector_budget;
    Budget portable_budget(portable);
    const auto matrix =
        random_matrix<Weight>(random, rows, rows + random.below(3), unit, vector_budget);
    const Assignment<Weight> result = solve_assignment(matrix, vector_budget);
    expect_certificate(matrix, result);
    EXPECT_EQ(result.column_of_row, solve_assignment(matrix, portable_budget).column_of_row);
  }
}

TEST(Assignment, ProvesItsOptimumOnBothCodePaths) {
  check_assignments<uint16_t>(1);
  check_assignments<uint16_t>(kMaxAssignmentWeight<uint16_t> / 8);
  check_assignments<uint64_t>(kMaxAssignmentWeight<uint64_t> / 8);
}

TEST(Weights, ThePathIndexAgreesWithWalkingEachPair) {
  Random random;
  Terms terms;
  const Goal rows = terms.goal(random_goal(random, {80, 5, 4}));
  const Goal columns = terms.goal(random_goal(random, {120, 5, 4}));
  Budget budget;
  WeightMatrix<uint16_t> matrix(rows.size(), columns.size(), budget);
  ASSERT_TRUE(fill_tau_matrix(terms.store, rows, columns, matrix, budget));
  CommonTau common_tau(terms.store, budget);
  for (uint32_t i = 0; i < rows.size(); ++i) {
    for (uint32_t j = 0; j < columns.size(); ++j) {
      ASSERT_EQ(matrix.row(i)[j], common_tau({rows[i], columns[j]}));
    }
  }
}

TEST(Polynomial, MatchingEqualShapesFirstKeepsTheOptimum) {
  Random random;
  for (int trial = 0; trial < 10; ++trial) {
    Terms terms;
    Problem problem(terms.store, terms.goal(random_goal(random, {400, 5, 2})),
                    terms.goal(random_goal(random, {400, 5, 2})), {Measure::kTau});
    problem.left.push_back(terms.term("spare"));
    Budget budget;
    const Solution shortcut = solve(problem, budget).value();
    EXPECT_EQ(validity_fault(problem, shortcut), "");
    // Any forbidden pair sends whole blocks to the assignment solver.
    problem.forbidden = {{static_cast<uint32_t>(problem.left.size() - 1), 0}};
    EXPECT_EQ(shortcut.bound, solve(problem, budget).value().bound);
  }
}

}  // namespace
}  // namespace generalize::testing
