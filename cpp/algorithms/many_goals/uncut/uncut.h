// The highest size or τ of three goals or more, where nothing calls for a cut: the generalization
// of any tuples is then their deepest, and only the tuples have to be chosen.
#pragma once

#include "algorithms/many_goals/answers/many_problem.h"

namespace generalize {

// It may have min_vars, which generalize_uncut() ignores.
bool has_uncut_method(const ManyProblem& problem);

// Gives nullopt if the heads have no generalization.
std::optional<Generalization> generalize_uncut(const ManyProblem& problem, Method solve_pair,
                                               Budget& budget);

}  // namespace generalize
