// Makes one constraint of all binary ones between two variables.
#pragma once

#include "solvers/constraints/table_network.h"

namespace generalize {

// Keeps the solutions. Afterwards no table lists a scope twice, and symmetric tables are marked.
// It finishes the network.
void merge_parallel_constraints(TableNetwork& network, Budget& budget);

}  // namespace generalize
