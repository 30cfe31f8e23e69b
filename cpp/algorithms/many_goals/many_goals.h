// The lcg and msg of any number of goals, and the connected ones of two. answers/many_problem.h has
// the words.
#pragma once

#include "algorithms/many_goals/answers/many_problem.h"

namespace generalize {

// Its literals are in the order of the first goal of the support, which ascends. Under laws, their
// arguments are where the normal literals of that goal have them.
//
// Unless the problem `is_exact`, three goals or more that are injective, or min_vars and unordered,
// get about a tenth of a second, and may end as kApproximate.
//
// Gives nullopt if the forced tuples have no generalization together. Throws LimitReached only if a
// limit comes before it is known whether they have one.
std::optional<ManyAnswer> solve_many(const ManyProblem& problem, Method solve_pair, Budget& budget);

}  // namespace generalize
