// Finds the fewest variables (min_vars) without injectivity where it is plain set cover, for which
// a special solver is faster. That takes two conditions: each block has just one literal on one of
// its sides, and so gives one pair; and no candidate has more than one site that may be cut. One
// variable is then enough for a block. So the blocks are the elements, and each site is the set of
// the blocks that have a candidate which cuts there. A block with a candidate that needs no cut is
// left out. ../optimizer.h defines the words.
#pragma once

#include "algorithms/cutting/model/aim.h"
#include "algorithms/cutting/model/pair_table.h"
#include "algorithms/cutting/model/subterm_index.h"

namespace generalize::cutting {

// Tests the first condition, which needs no table.
bool has_single_pair_blocks(const Array<Block>& blocks);

// Gives nullopt if the table fails the second condition. Otherwise it improves `best`, and says
// whether the search ran to its end. `left` is the index of the left goal, which gives the block of
// each candidate.
std::optional<bool> solve_as_set_cover(const PairTable& table, const SubtermIndex& left,
                                       const Aim& aim, Incumbent<Answer>& best, Budget& budget);

}  // namespace generalize::cutting
