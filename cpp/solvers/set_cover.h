// The fewest sets that together hold every element.
#pragma once

#include <cstdint>

#include "base/budget.h"
#include "base/containers/array.h"
#include "base/containers/lists.h"
#include "solvers/incumbent.h"

namespace generalize {

// A cover is a list of sets, and scores minus its size. Scores below `floor` are of no use, and the
// search ends at `ceiling`. No set may list an element twice. False if a limit stopped it.
bool find_smallest_cover(const Lists<uint32_t>& sets, uint32_t elements, int64_t floor,
                         int64_t ceiling, Incumbent<Unleased<uint32_t>>& best, Budget& budget);

}  // namespace generalize
