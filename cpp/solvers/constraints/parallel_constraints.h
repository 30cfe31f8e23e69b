// Makes one constraint of all binary ones between two variables.
#pragma once

#include "solvers/constraints/table_network.h"

namespace generalize {

// Keeps the solutions. Afterwards no table lists a scope twice, and symmetric tables are marked.
// The network must be finished anew.
void merge_parallel_constraints(TableNetwork& network, Budget& budget);

}  // namespace generalize
