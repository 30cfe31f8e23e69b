// Random laws, goals that they apply to, and the checks that every method must pass under them.
#pragma once

#include <string>

#include "support/goals.h"

namespace generalize::testing {

// Reads laws as the list of their sides: "g(X,Y),g(Y,X), lt(X,Y),gt(Y,X)".
void set_laws(Terms& terms, const std::string& sides);

// Over the symbols of random_goal(), and others that random_lawful_goal() adds. Never empty.
std::string random_laws(Random& random);
std::string random_lawful_goal(Random& random, const GoalShape& shape);

// An equal goal: every subterm takes a random one of its forms.
Goal reworded(TermStore& store, const Goal& goal, Random& random);

// Gives `terms` random laws, and a normal problem of two random goals that are often alike.
Problem random_lawful_problem(Terms& terms, Random& random, const Criteria& criteria,
                              const GoalShape& shape);

// Draws laws and goals from the seed. Empty if normalizing keeps one of each class of literals,
// solve() agrees with brute force, and rewording the goals leaves the optimum. Otherwise the fault.
std::string laws_fault(uint64_t seed, const Criteria& criteria);

}  // namespace generalize::testing
