// Random problems, and the checks that every exact method must pass on them.
#pragma once

#include <string>

#include "support/brute_force.h"
#include "support/goals.h"

namespace generalize::testing {

// The environment variable GENERALIZE_TRIALS multiplies it, for a longer hunt.
int trial_count(int usual);

// Adds a forced pair or two, and some forbidden ones.
void constrain_at_random(Problem& problem, Random& random);

// Each gives the first fault, with the goals, or an empty string.

// solve() proves the optimum that brute force finds, with a target too.
std::string exactness_fault(const Terms& terms, const Problem& problem, const Limits& limits = {});
// A stop at every step of solve() leaves a valid answer with a true bound.
std::string anytime_fault(const Terms& terms, const Problem& problem);

// EachOptimum gives every optimal pairing of brute force once. The fault does not name the goals.
std::string enumeration_fault(const Problem& problem);

}  // namespace generalize::testing
