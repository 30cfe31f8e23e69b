// Solves the independent parts of a problem, and shares the time and step limits among them.
#pragma once

#include <optional>

#include "algorithms/problem/parts.h"
#include "base/containers/array.h"

namespace generalize {

// As solve() on the whole, whose target is `target`.
std::optional<Solution> solve_parts(Array<Part> parts, const std::optional<Optimum>& target,
                                    Method method, Budget& budget);

}  // namespace generalize
