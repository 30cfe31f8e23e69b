// Two literals of clauses pair only when their signs, modules and predicates agree: their kind.
// Under laws, converse predicates are of one kind, and braces may wrap a literal as a module does.
#pragma once

#include "algorithms/clauses/meaning/syntax.h"
#include "base/containers/array.h"
#include "base/containers/flat_map.h"
#include "terms/laws.h"

namespace generalize {

class LiteralKinds {
 public:
  explicit LiteralKinds(Syntax& syntax)
      : syntax_(syntax), kinds_(syntax.budget), symbols_(syntax.budget), wrappers_(syntax.budget) {}

  // Literals of one kind have one functor, and their generalization is of that kind too.
  uint32_t kind(TermId literal);

  // The literal as a flat one of the same τ, whose symbol stands for its kind: so no method needs
  // to know of wrappers. It obeys the laws of its predicate, and can't be written.
  TermId fold(TermId literal);
  // Gives a generalization of fold(original) the wrappers of `original`.
  TermId unfold(TermId folded, TermId original);

 private:
  bool wraps(TermId term) const;
  TermId unwrap(TermId literal);
  Law to_normal(TermId inner) const;

  Syntax& syntax_;
  Numbering kinds_;
  FlatMap<Symbol> symbols_;
  Array<TermId> wrappers_;  // of the last literal unwrapped, outermost first
};

// The body with its wrappers read apart, if the store's laws say so. Of literals that the laws make
// equal, only the first stays, unless `keep_repeats`.
Goal body_under_laws(Syntax& syntax, const Goal& body, bool keep_repeats);

}  // namespace generalize
