// Two literals of clauses pair only when their signs, modules and predicates agree: their kind.
#pragma once

#include "algorithms/clauses/meaning/syntax.h"
#include "base/array.h"
#include "base/flat_map.h"

namespace generalize {

class LiteralKinds {
 public:
  explicit LiteralKinds(Syntax& syntax)
      : syntax_(syntax), kinds_(syntax.budget), symbols_(syntax.budget), wrappers_(syntax.budget) {}

  // Literals of one kind have one functor, and their generalization is of that kind too.
  uint32_t kind(TermId literal);

  // The literal as a flat one of the same τ, whose symbol stands for its kind: so no method needs
  // to know of wrappers. It can't be written.
  TermId fold(TermId literal);
  // Gives a generalization of fold(original) the wrappers of `original`.
  TermId unfold(TermId folded, TermId original);

 private:
  TermId unwrap(TermId literal);

  Syntax& syntax_;
  Numbering kinds_;
  FlatMap<Symbol> symbols_;
  Array<TermId> wrappers_;  // of the last literal unwrapped, outermost first
};

}  // namespace generalize
