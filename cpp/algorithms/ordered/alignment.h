// lcg and msg of two sequences: a heaviest common subsequence. With min_vars, which is NP-hard, it
// goes on to the search of fewest_variables.h.
#pragma once

#include <optional>

#include "algorithms/problem/problem.h"
#include "base/budget.h"

namespace generalize {

// Gives nullopt if a forced pair has no generalization, and may if the target is out of reach.
std::optional<Solution> solve_ordered(const Problem& problem, Budget& budget);

}  // namespace generalize
