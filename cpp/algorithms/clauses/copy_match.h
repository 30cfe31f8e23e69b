// A guess at a substitution between two goals that may differ only in order and in names.
#pragma once

#include "algorithms/clauses/goal_index.h"

namespace generalize {

// Extends the matcher's substitution so that it sends every pattern into the indexed goal, or
// changes nothing and gives false, which proves nothing. Linear. Throws LimitReached.
bool match_as_copy(const Goal& patterns, GoalIndex& index, Matcher& matcher, Budget& budget);

}  // namespace generalize
