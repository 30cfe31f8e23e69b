// Turns a generalization of many goals into one that the problem allows, and orders it.
#pragma once

#include "algorithms/many_goals/answers/many_problem.h"
#include "base/containers/lists.h"

namespace generalize {

// The literals at these places stay, in this order, and with them their variables.
void keep_literals(const TermStore& store, const Array<uint32_t>& places, Generalization& general,
                   Budget& budget);

// For each literal, the first one that a chain of shared variables links it to.
Unleased<uint32_t> find_components(const Lists<uint32_t>& variables_of_literals, Budget& budget);

// Drops literals until it is injective and connected, if the criteria say so, and deepens it. The
// first `forced` literals must stay; gives false if they can't.
bool repair(const ManyProblem& problem, size_t forced, Generalization& general, Budget& budget);

}  // namespace generalize
