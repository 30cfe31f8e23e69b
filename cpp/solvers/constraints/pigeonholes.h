// Refutes by counting what search can refute only in exponential time.
#pragma once

#include "solvers/constraints/domains.h"

namespace generalize {

// Looks for variables that the tables force to differ from each other, and that have fewer values
// between them than they are. It is greedy and linear, so false proves nothing.
bool has_crowded_clique(const Domains& domains, Budget& budget);

}  // namespace generalize
