// What some literals have in common, as far as τ can tell: their rooted paths. A shape is a term
// with every variable blanked, and the meet of two shapes has the paths that both have.
#pragma once

#include "base/budget.h"
#include "base/containers/flat_map.h"
#include "terms/fold.h"
#include "terms/laws.h"

namespace generalize {

class Shapes {
 public:
  using Shape = TermId;

  // To tell shapes apart, a ground subterm can stay one leaf. Their meet and τ need it unfolded.
  enum class Ground : uint8_t { kUnfolded, kLeaf };

  Shapes(const TermStore& terms, Budget& budget, Ground ground = Ground::kUnfolded);

  // Under laws it takes a normal term, and equal shapes are one.
  Shape of(TermId term);
  // Not under laws.
  Shape meet(Shape a, Shape b);
  Value tau(Shape shape) const { return shapes_.tau(shape); }

 private:
  Shape make(Symbol symbol, const Shape* args, uint32_t arity);

  const TermStore& terms_;
  Budget& budget_;
  Effort effort_;
  Ground ground_;
  TermStore shapes_;
  Shape blank_;
  FlatMap<Shape> of_term_;
  FlatMap<Shape> meets_;
  Fold<TermId, Shape> term_fold_;
  Fold<TermPair, Shape> pair_fold_;
  Permutation order_;
  Unleased<Shape> arranged_;
};

}  // namespace generalize
