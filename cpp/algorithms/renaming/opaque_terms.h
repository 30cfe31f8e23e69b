// Finds the problems under injective substitution that are injective renaming in disguise.
#pragma once

#include <optional>

#include "algorithms/problem/problem.h"
#include "base/budget.h"

namespace generalize {

// A problem under renaming with the same pairings and values, or nullopt if that is not evident.
// Its terms go into `store`, and its solutions are solutions of `problem` as they stand.
std::optional<Problem> as_renaming(const Problem& problem, TermStore& store, Budget& budget);

}  // namespace generalize
