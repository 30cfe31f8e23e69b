// lcg and msg of any number of goals.
#pragma once

#include "algorithms/problem/generalization.h"
#include "base/containers/array.h"

namespace generalize {

// Of one goal or more. From three on, an unordered problem that is injective or min_vars gets a
// search of bounded effort, and may end as kApproximate. All others are exact.
Generalization generalize_all(TermStore& store, const Array<Goal>& goals, const Criteria& criteria,
                              bool keep_shared, Budget& budget);

}  // namespace generalize
