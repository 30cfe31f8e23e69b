// The msg of two terms that may be cyclic.
//
// The store holds finite terms only, so a cyclic one is a system of equations: a knot is a variable
// that stands for the compound which defines it.
#pragma once

#include "algorithms/problem/generalization.h"
#include "base/containers/array.h"

namespace generalize {

struct Knot {
  TermId variable;
  TermId definition;
};

struct RationalMsg {
  // Its one literal is the msg. That and the images are to be read with the knots tied.
  Generalization generalization;
  Unleased<Knot> knots;
  // So many of the first knots are the input's, which only images and kept variables refer to.
  size_t input_knots = 0;
};

// At a limit, the pairs of subterms that are still to be done become variables.
RationalMsg rational_msg(TermStore& store, TermPair terms, const Array<Knot>& knots,
                         bool keep_shared, Budget& budget);

}  // namespace generalize
