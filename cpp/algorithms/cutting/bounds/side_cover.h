// A lower bound on the number of variables that looks at one goal only. ../optimizer.h defines the
// words.
#pragma once

#include "algorithms/problem/blocks.h"
#include "base/containers/array.h"

namespace generalize::cutting {

// Take the literals of one goal that every optimum pairs. Each of their variables must lie in a
// subterm that the generalization cuts at, and each cut subterm takes a variable of its own. So no
// optimum has fewer variables than the smallest set of subterms that covers them all.
struct SideCover {
  size_t size = 0;
  // This is that set. It is left empty if there is no choice of cuts, or if the goal is too large.
  FlatMap<bool> terms;
};

// `optimum` has the best size or τ.
SideCover cover_side(const Problem& problem, const Array<Block>& blocks, const Solution& optimum,
                     size_t side, Budget& budget);

}  // namespace generalize::cutting
