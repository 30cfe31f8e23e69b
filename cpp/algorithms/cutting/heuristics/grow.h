// A first answer: literals are paired with those that have the most similar surroundings.
// ../optimizer.h defines the words.
#pragma once

#include "algorithms/cutting/heuristics/draft.h"
#include "algorithms/cutting/model/subterm_index.h"

namespace generalize::cutting {

// Adds pairs to the draft, in nearly linear time. It usually finds the whole of a goal in a renamed
// and shuffled copy. The indexes must be of the draft's problem.
void grow(Draft& draft, const SubtermIndexes& goals, Budget& budget);

}  // namespace generalize::cutting
