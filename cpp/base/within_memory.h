// What a search does when its tables do not fit.
#pragma once

#include "base/budget.h"

namespace generalize {

// Runs a search that improves a valid answer, and gives false if it ran out of memory. A caller who
// set a time or step limit takes the best so far; for any other, OverMemoryLimit goes on.
template <class Search>
bool within_memory(const Budget& budget, const Search& search) {
  try {
    search();
    return true;
  } catch (const OverMemoryLimit&) {
    if (!budget.has_limit()) throw;
    return false;
  }
}

// Likewise, for a search that may also throw LimitReached.
template <class Search>
bool within_limits(const Budget& budget, const Search& search) {
  try {
    return within_memory(budget, search);
  } catch (const LimitReached&) {
    return false;
  }
}

}  // namespace generalize
