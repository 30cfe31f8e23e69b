// Converts between the Answer of a search and a Solution. A search may cut higher than it has to,
// but a Solution must be as specific as its problem allows. ../optimizer.h defines the words.
#pragma once

#include <functional>

#include "algorithms/cutting/model/variable_set.h"
#include "base/budget.h"

namespace generalize::cutting {

// Expands variables until none can be without breaking injectivity or, under min_vars, adding to
// their number. The pairing stays; under laws the forms are chosen too. The status is `optimal` if
// `proved`, and otherwise `limit`.
Solution deepen(const Problem& problem, const Answer& answer, Value bound, bool proved,
                Budget& budget);

// Gives the sites that become variables if the solution is cut where `is_cut` says, in place of its
// own cuts.
Unleased<TermPair> list_variables(const Problem& problem, const Solution& solution,
                                  const std::function<bool(TermPair)>& is_cut, Budget& budget);

}  // namespace generalize::cutting
