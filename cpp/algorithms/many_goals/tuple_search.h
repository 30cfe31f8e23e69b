// Three goals or more under injectivity or min_vars, where the tuples and their cuts depend on each
// other.
#pragma once

#include "algorithms/many_goals/tuples.h"
#include "algorithms/problem/generalization.h"

namespace generalize {

// Improves a valid answer that has its images and a true bound, and leaves its images stale. It
// becomes as deep as its problem allows. `fewest` is a lower bound on the variables of an answer
// that meets the bound. Gives true if the answer is proved optimal.
//
// With criteria.ordered, it goes on until then or a limit. Otherwise its effort is bounded.
bool search_tuples(TermStore& store, const Array<Goal>& goals, const Array<Members>& classes,
                   const Criteria& criteria, bool keep_shared, size_t fewest,
                   Generalization& answer, Budget& budget);

}  // namespace generalize
