// Two goals whose generalization must be connected, by the methods for any number.
#pragma once

#include "algorithms/problem/problem.h"

namespace generalize {

// As solve(). `solve_pair` is given problems that need not be connected.
std::optional<Solution> solve_connected_pair(const Problem& problem, Method solve_pair,
                                             Budget& budget);

}  // namespace generalize
