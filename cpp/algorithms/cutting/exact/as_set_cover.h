// min_vars where it is plain set cover, as in the paper's reduction: each block gives one pair of
// literals, and no pair has more than one variable. A solver for just that is several times faster.
#pragma once

#include "algorithms/cutting/model/aim.h"
#include "algorithms/cutting/model/pair_table.h"
#include "algorithms/cutting/model/subterm_index.h"

namespace generalize::cutting {

// Whether a problem without injectivity passes the first condition.
bool has_single_pair_blocks(const Array<Block>& blocks);

// nullopt if the table fails the second. Otherwise, whether the search ran to its end.
std::optional<bool> solve_as_set_cover(const PairTable& table, const SubtermIndex& left,
                                       const Aim& aim, Incumbent<Answer>& best, Budget& budget);

}  // namespace generalize::cutting
