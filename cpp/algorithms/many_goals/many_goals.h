// lcg and msg of any number of goals.
#pragma once

#include <vector>

#include "algorithms/problem/generalization.h"

namespace generalize {

// Of one goal or more. From three on, it is exact unless the criteria are injective or min_vars.
Generalization generalize_all(TermStore& store, const std::vector<Goal>& goals,
                              const Criteria& criteria, bool keep_shared, Budget& budget);

}  // namespace generalize
