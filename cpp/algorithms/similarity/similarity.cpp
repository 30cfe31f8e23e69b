#include "algorithms/similarity/similarity.h"

#include <algorithm>

#include "algorithms/solve.h"
#include "solvers/assignment.h"
#include "terms/normal_form.h"

namespace generalize {
namespace {

void append(Array<TermId>& terms, const Array<TermId>& more) {
  terms.append(more.begin(), more.end());
}

}  // namespace

GoalGroup normalize_group(TermStore& store, GoalGroup& group, const Criteria& criteria,
                          Budget& budget) {
  GoalGroup written = group;
  if (store.laws() == nullptr) return written;
  Normalizer normalizer(store, budget);
  for (size_t i = 0; i < group.size(); ++i) {
    NormalGoal goal = normalizer.goal(group[i], criteria.ordered);
    group[i] = std::move(goal.normal);
    written[i] = std::move(goal.written);
  }
  return written;
}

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

  WeightMatrix<uint64_t> matrix(rows.size(), columns.size(), budget);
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

CommonPart find_common_part(TermStore& store, GoalGroup left, GoalGroup right, Criteria criteria,
                            Budget& budget) {
  std::array<GoalGroup, 2> rests{normalize_group(store, left, criteria, budget),
                                 normalize_group(store, right, criteria, budget)};
  criteria.measure = Measure::kTau;
  const Pairing goals = left.size() == 1 && right.size() == 1
                            ? Pairing{{0, 0}}
                            : match_groups(store, left, right, criteria, budget).goals;
  CommonPart part;
  for (const Match match : goals) {
    Problem problem(store, left[match.left], right[match.right], criteria);
    if (store.laws() != nullptr) problem.spelling = {rests[0][match.left], rests[1][match.right]};
    const Generalization msg =
        build_generalization(store, problem, solve_to_optimum(problem, budget), false, budget);
    append(part.literals, msg.literals);
    append(part.variables, msg.variables);
    for (const size_t side : {0, 1}) {
      append(part.images[side], msg.images[side]);
      Goal& rest = rests[side][side == 0 ? match.left : match.right];
      for (const uint32_t partner : msg.partners[side]) rest[partner] = kNoTerm;
      rest.erase(std::remove(rest.begin(), rest.end(), kNoTerm), rest.end());
    }
  }
  for (const size_t side : {0, 1}) {
    for (const Goal& rest : rests[side]) append(part.unmatched[side], rest);
  }
  return part;
}

}  // namespace generalize
