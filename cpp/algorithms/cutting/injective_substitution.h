// lcg and msg under injective substitution, where the cuts are chosen along with the pairing.
#pragma once

#include <optional>

#include "algorithms/problem/problem.h"
#include "base/budget.h"

namespace generalize {

// Keeps the contract of solve(). Requires criteria.min_vars to be false.
std::optional<Solution> solve_injective_substitution(const Problem& problem, Budget& budget);

}  // namespace generalize
