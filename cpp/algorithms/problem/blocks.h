// Splits a problem into blocks: a literal can pair only within its own.
#pragma once

#include <algorithm>
#include <optional>

#include "algorithms/problem/problem.h"
#include "base/containers/array.h"
#include "terms/classes.h"

namespace generalize {

// Positions in the two goals, ascending. Neither side is empty.
struct Block {
  Unleased<uint32_t> left;
  Unleased<uint32_t> right;

  size_t capacity() const { return std::min(left.size(), right.size()); }
};

// The likeness that two literals need to pair.
Likeness likeness_for(const Criteria& criteria);

// The blocks of the literals that are in no forced pair; nullopt if a forced pair is not alike.
std::optional<Array<Block>> split_into_blocks(const Problem& problem, Budget& budget);

// An upper bound on the size or τ that a block, or a whole problem with its forced pairs, can give.
Value simple_bound(const Problem& problem, const Block& block);
Value simple_bound(const Problem& problem, const Array<Block>& blocks);

// Looks up Problem::forbidden.
class ForbiddenPairs {
 public:
  explicit ForbiddenPairs(const Problem& problem) {
    for (const Match match : problem.forbidden) pairs_[match.key()] = true;
  }
  bool contains(Match match) const { return pairs_.contains(match.key()); }

 private:
  FlatMap<bool> pairs_;
};

}  // namespace generalize
