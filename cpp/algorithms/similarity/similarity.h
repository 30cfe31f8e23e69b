// How alike two goals, or two groups of goals, are. Always exact: a limit throws LimitReached.
#pragma once

#include <algorithm>
#include <array>

#include "algorithms/problem/generalization.h"
#include "algorithms/similarity/features.h"

namespace generalize {

// 2·common / (left + right), and 1 for two empty goals.
inline double similarity(Value common, Value left, Value right) {
  const uint64_t total = static_cast<uint64_t>(left) + static_cast<uint64_t>(right);
  return total == 0 ? 1 : 2 * static_cast<double>(common) / static_cast<double>(total);
}

// common / min(left, right): 1 for two empty goals, and 0 for one.
inline double containment(Value common, Value left, Value right) {
  const Value smaller = std::min(left, right);
  if (smaller == 0) return left == right ? 1 : 0;
  return static_cast<double>(common) / static_cast<double>(smaller);
}

// Makes each goal normal, if the store has laws. Gives the literals as written, place by place.
GoalGroup normalize_group(TermStore& store, GoalGroup& group, const Criteria& criteria,
                          Budget& budget);

// Its bound is its value.
Solution solve_to_optimum(const Problem& problem, Budget& budget);

struct GroupMatch {
  Pairing goals;  // ascending; none that have nothing in common
  Value tau = 0;  // of their msgs together
};

// Pairs the goals of two groups for the highest τ. Ignores criteria.measure and criteria.min_vars.
GroupMatch match_groups(const TermStore& store, const GoalGroup& left, const GoalGroup& right,
                        Criteria criteria, Budget& budget);

// The msgs of the matched goals of two groups, one after the other, and all that they leave out.
struct CommonPart {
  Goal literals;
  Unleased<TermId> variables;
  std::array<Unleased<TermId>, 2> images;
  std::array<Goal, 2> unmatched;
};

// Unlike the other functions here, it takes goals as they were written.
CommonPart find_common_part(TermStore& store, GoalGroup left, GoalGroup right, Criteria criteria,
                            Budget& budget);

}  // namespace generalize
