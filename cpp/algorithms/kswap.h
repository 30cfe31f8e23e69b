// K-swap stable generalizations: no exchange of at most K pairs for at most K + 1 does better.
#pragma once

#include <optional>

#include "algorithms/problem/problem.h"
#include "base/budget.h"

namespace generalize {

constexpr uint64_t kInfiniteK = UINT64_MAX;

// The criteria are injective, and nothing is forced.
Solution solve_kswap(const Problem& problem, uint64_t k, Budget& budget);

// Under injective renaming. Under laws, a pair that is kept may take another form.
// Gives nullopt if `pairing` is none under it. Throws LimitReached.
std::optional<bool> is_kswap_stable(const Problem& problem, const Pairing& pairing, uint64_t k,
                                    Budget& budget);

}  // namespace generalize
