// The pairs of literals that an exact search over variables has to consider.
#pragma once

#include <array>

#include "algorithms/problem/blocks.h"
#include "base/containers/array.h"

namespace generalize::cutting {

// For each literal of each goal, whether an answer has to pair it.
using Required = std::array<Array<uint8_t>, 2>;

struct Candidates {
  Array<Match> matches;  // those of one left literal are adjacent
  // The literals of forced pairs are required. Without injectivity so are others: a pairing of
  // `matches` has the best size or τ exactly when it pairs them all.
  Required required;
};

// Throws LimitReached.
Candidates list_candidates(const Problem& problem, const Array<Block>& blocks, Budget& budget);

}  // namespace generalize::cutting
