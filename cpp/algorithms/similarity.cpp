#include "algorithms/similarity.h"

#include <algorithm>

#include "algorithms/solve.h"
#include "solvers/assignment.h"

namespace generalize {

Solution solve_to_optimum(const Problem& problem, Budget& budget) {
  Solution solution = solve(problem, budget).value();
  if (solution.status != Status::kOptimal) throw LimitReached{budget.cause()};
  return solution;
}

GroupMatch match_groups(const TermStore& store, const GoalGroup& left, const GoalGroup& right,
                        Criteria criteria, Budget& budget) {
  criteria.measure = Measure::kTau;
  criteria.min_vars = false;
  const bool flipped = left.size() > right.size();
  const GoalGroup& rows = flipped ? right : left;
  const GoalGroup& columns = flipped ? left : right;

  const Lease lease(budget, bytes_for(rows.size(), bytes_for(columns.size(), sizeof(uint64_t))));
  WeightMatrix<uint64_t> matrix(rows.size(), columns.size());
  for (const Goal& row : rows) {
    uint64_t* weight = matrix.add_row();
    for (const Goal& column : columns) {
      budget.step_or_throw(row.size() + column.size() + 256);
      *weight++ = solve_to_optimum({store, row, column, criteria}, budget).bound;
    }
  }
  const Assignment<uint64_t> assignment = solve_assignment(matrix, budget);
  if (!assignment.complete) throw LimitReached{budget.cause()};

  GroupMatch match;
  for (uint32_t row = 0; row < matrix.rows; ++row) {
    const uint32_t column = assignment.column_of_row[row];
    const auto tau = static_cast<Value>(matrix.row(row)[column]);
    if (tau == 0) continue;
    match.goals.push_back(flipped ? Match{column, row} : Match{row, column});
    match.tau = checked(add_values(match.tau, tau));
  }
  std::sort(match.goals.begin(), match.goals.end());
  return match;
}

}  // namespace generalize
