// The way into the exact methods: splits the problem into independent parts, and picks for each the
// method that the criteria call for.
#pragma once

#include <optional>

#include "algorithms/problem/problem.h"
#include "base/budget.h"

namespace generalize {

// Gives nullopt if the forced pairs have no generalization together. Throws LimitReached only if a
// limit comes before it is known whether they have one.
std::optional<Solution> solve(const Problem& problem, Budget& budget);

}  // namespace generalize
