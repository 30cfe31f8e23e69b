// The exact lcg and msg under injective renaming.
#pragma once

#include <optional>

#include "algorithms/problem.h"
#include "solvers/budget.h"

namespace generalize {

// Ignores criteria.min_vars. Gives nullopt if the forced pairs are no injective renaming.
std::optional<Solution> solve_injective_renaming(const Problem& problem, Budget& budget);

}  // namespace generalize
