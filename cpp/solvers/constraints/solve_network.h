// Finds one solution of a TableNetwork, or proves that it has none.
#pragma once

#include <optional>

#include "base/containers/array.h"
#include "solvers/constraints/table_network.h"

namespace generalize {

// A value for each variable. The network need not be finished, must have no owners, and is
// rewritten on the way. Throws LimitReached.
std::optional<Array<uint32_t>> solve_network(TableNetwork& network, Budget& budget,
                                             Pace pace = Pace::kThrifty);

}  // namespace generalize
