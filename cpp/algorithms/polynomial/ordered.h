// lcg and msg of two sequences: a heaviest common subsequence.
#pragma once

#include <optional>

#include "algorithms/problem/problem.h"
#include "base/budget.h"

namespace generalize {

// Gives nullopt if a forced pair has no generalization.
std::optional<Solution> solve_ordered(const Problem& problem, Budget& budget);

}  // namespace generalize
