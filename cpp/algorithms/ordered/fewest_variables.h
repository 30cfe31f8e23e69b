// Among the best alignments of two sequences, one with the fewest variables.
#pragma once

#include "algorithms/ordered/chains.h"

namespace generalize::ordered {

// `best` holds all optimal pairings of the problem, and `solution` one of them: optimal but for
// its variables. Improves the solution, and sets its status. With a target, it looks no further
// than that. Throws LimitReached and OverMemoryLimit, and the solution is then still valid.
void minimize_variables(const Problem& problem, const BestChains& best, Solution& solution,
                        Budget& budget);

}  // namespace generalize::ordered
