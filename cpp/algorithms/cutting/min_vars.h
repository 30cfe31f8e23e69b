// LCG-MIN and MSG-MIN: among the answers of the best size or τ, one with the fewest variables.
#pragma once

#include <optional>

#include "algorithms/problem/problem.h"
#include "base/budget.h"

namespace generalize {

// `optimum` is an answer to the problem without min_vars that has the best size or τ. Gives nullopt
// only if the problem has a target and no answer reaches it.
std::optional<Solution> minimize_variables(const Problem& problem, const Solution& optimum,
                                           Budget& budget);

}  // namespace generalize
