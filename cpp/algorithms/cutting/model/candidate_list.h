// The pairs of literals that an exact search over variables has to consider.
#pragma once

#include <array>
#include <vector>

#include "algorithms/problem/blocks.h"

namespace generalize::cutting {

struct Candidates {
  Pairing matches;  // without the forced ones; those of one left literal are adjacent
  // Only without injectivity: a pairing of `matches` has the best size or τ exactly when it pairs
  // every required literal of both goals.
  std::array<std::vector<bool>, 2> required;
};

// Grows `lease` for the result. Throws LimitReached.
Candidates list_candidates(const Problem& problem, const std::vector<Block>& blocks, Lease& lease,
                           Budget& budget);

}  // namespace generalize::cutting
