// Lists the matches, or pairs of literals, that the table of pairs has to hold. ../optimizer.h
// defines the words.
#pragma once

#include <array>

#include "algorithms/problem/blocks.h"
#include "base/containers/array.h"

namespace generalize::cutting {

// It says for each literal of each goal whether every answer has to pair it.
using Required = std::array<Unleased<uint8_t>, 2>;

struct CandidateMatches {
  // The matches of one left literal are adjacent.
  Array<Match> matches;
  // The literals of forced pairs are required. Without injectivity so are others: a pairing of
  // `matches` has the best size or τ exactly when it pairs them all.
  Required required;
};

// Throws LimitReached.
CandidateMatches list_candidates(const Problem& problem, const Array<Block>& blocks,
                                 Budget& budget);

}  // namespace generalize::cutting
