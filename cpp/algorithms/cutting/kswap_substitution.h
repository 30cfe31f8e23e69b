// K-swap stable generalizations under injective substitution.
#pragma once

#include "algorithms/problem/problem.h"
#include "base/budget.h"

namespace generalize {

// Unless the status is `limit`, no pairing that lacks at most `k` pairs of the answer has a higher
// size or τ, however many pairs it adds and however all are cut. UINT64_MAX stands for infinity.
// The problem has no forced pairs and no target.
Solution kswap_substitution(const Problem& given, uint64_t k, Budget& budget);

}  // namespace generalize
