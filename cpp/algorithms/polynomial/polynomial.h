// lcg and msg without injectivity, min_vars or order.
#pragma once

#include <optional>

#include "algorithms/problem/problem.h"
#include "base/budget.h"

namespace generalize {

// Ignores criteria.min_vars, and requires criteria.injective to be false.
// Gives nullopt if a forced pair has no generalization.
std::optional<Solution> solve_polynomial(const Problem& problem, Budget& budget);

}  // namespace generalize
