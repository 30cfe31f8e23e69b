// θ-subsumption: is there a substitution that sends every literal of one goal into another?
#pragma once

#include "algorithms/problem/problem.h"
#include "terms/matcher.h"

namespace generalize {

// Extends the matcher's substitution to such a one, if there is any. `criteria` are the matcher's,
// and if they restrict it, it must be empty. Unless they are ordered, `specific` holds no literal
// twice. It knows no laws. Throws LimitReached.
bool subsume(const Goal& general, const Goal& specific, const Criteria& criteria, Matcher& matcher,
             Budget& budget);

}  // namespace generalize
