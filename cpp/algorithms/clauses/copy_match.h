// A substitution between two goals that differ only in order and in names.
#pragma once

#include "terms/matcher.h"

namespace generalize {

// Extends the matcher's substitution so that it sends the patterns onto the targets, or changes
// nothing and gives false, which proves nothing. It takes O(n log n). Throws LimitReached.
bool match_as_copy(const Goal& patterns, const Goal& targets, Matcher& matcher, Budget& budget);

}  // namespace generalize
