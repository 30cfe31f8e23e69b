// A lower bound on the number of variables that looks at one goal only.
#pragma once

#include "algorithms/problem/blocks.h"
#include "base/containers/array.h"

namespace generalize::cutting {

// A smallest set of subterms that hides all variables of the literals which every optimum pairs.
// Each variable of G stands for one subterm, so no optimum has fewer variables.
struct SideCover {
  size_t size = 0;
  FlatMap<bool> terms;  // listed only where there is a choice of cuts
};

// `optimum` has the best size or τ.
SideCover cover_side(const Problem& problem, const Array<Block>& blocks, const Solution& optimum,
                     size_t side, Budget& budget);

}  // namespace generalize::cutting
