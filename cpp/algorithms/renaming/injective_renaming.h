// The exact lcg and msg under injective renaming.
#pragma once

#include <optional>

#include "algorithms/problem/problem.h"
#include "base/budget.h"

namespace generalize {

// Under substitution too, if every argument of every literal is a variable.
bool only_renames(const Problem& problem);

// Ignores criteria.min_vars. Gives nullopt if the forced pairs are no injective renaming.
std::optional<Solution> solve_injective_renaming(const Problem& problem, Budget& budget);

}  // namespace generalize
