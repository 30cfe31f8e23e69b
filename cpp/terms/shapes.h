// What some literals have in common, as far as τ can tell: their rooted paths. A shape is a term
// with every variable blanked, and the meet of two shapes has the paths that both have.
#pragma once

#include "base/budget.h"
#include "base/flat_map.h"
#include "terms/fold.h"

namespace generalize {

class Shapes {
 public:
  using Shape = TermId;

  Shapes(const TermStore& terms, Budget& budget)
      : terms_(terms),
        budget_(budget),
        shapes_(budget),
        blank_(shapes_.new_variable()),
        of_term_(budget),
        meets_(budget) {}

  Shape of(TermId term);
  Shape meet(Shape a, Shape b);
  Value tau(Shape shape) const { return shapes_.tau(shape); }

 private:
  Shape make(Symbol symbol, const Shape* args, uint32_t arity);

  const TermStore& terms_;
  Budget& budget_;
  TermStore shapes_;
  Shape blank_;
  FlatMap<Shape> of_term_;
  FlatMap<Shape> meets_;
  Fold<TermId, Shape> term_fold_;
  Fold<TermPair, Shape> pair_fold_;
};

}  // namespace generalize
