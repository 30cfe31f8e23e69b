// The constraint solver: it finds one solution of a TableNetwork, or proves that there is none.
//
// A network has *variables* and *values*, both numbered from 0. A *table* lists the *rows* of
// values that a relation allows, and a *constraint* applies a table to a *scope* of variables. The
// network may also demand that all variables differ. A variable's *domain* is the set of values
// that it has left, and it is *open* while that has several. The search tries a *binding* of one
// variable to one value, and *propagates*: it takes out of the other domains what no row supports
// any more. If a domain becomes empty, that is a *failure*, and the binding is ruled out. A *part*
// is a set of open variables that can be solved without regard to the others.
#pragma once

#include <optional>

#include "base/containers/array.h"
#include "solvers/constraints/table_network.h"

namespace generalize {

// Gives a value for each variable. The network need not be finished, must have no owners, and is
// rewritten on the way. Throws LimitReached.
std::optional<Unleased<uint32_t>> solve_network(TableNetwork& network, Budget& budget);

}  // namespace generalize
