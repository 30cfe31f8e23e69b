// What one search is to maximize, and in which range. All searches here maximize a score, so the
// same code finds the highest value and, in the second phase of min_vars, the fewest variables.
// ../optimizer.h defines the words.
#pragma once

#include <algorithm>

#include "algorithms/cutting/model/variable_set.h"
#include "solvers/incumbent.h"

namespace generalize::cutting {

// An incumbent has this score until it holds an answer.
constexpr int64_t kNoScore = INT64_MIN / 2;

struct Aim {
  static Aim most_value(Value ceiling) { return {{}, 0, ceiling}; }
  static Aim fewest_variables(Value value) { return {value, kNoScore + 1, 0}; }

  // If set, only answers of at least this value count, and the score is minus their number of
  // variables. Otherwise the score is the value.
  std::optional<Value> fixed_value;
  int64_t floor = 0;    // a lower score is of no use
  int64_t ceiling = 0;  // a search stops at this score

  bool counts_variables() const { return fixed_value.has_value(); }
  int64_t score(Optimum optimum) const {
    if (!fixed_value) return optimum.value;
    return optimum.value < *fixed_value ? kNoScore : -static_cast<int64_t>(optimum.variables);
  }
  int64_t score(const Answer& answer) const {
    return score(Optimum{answer.value, answer.variables.size()});
  }
  // The lowest score that is still worth a search.
  int64_t wanted(const Incumbent<Answer>& best) const { return std::max(floor, best.value() + 1); }
};

}  // namespace generalize::cutting
