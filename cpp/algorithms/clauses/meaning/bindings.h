// Which variables the literals of a body have bound so far.
#pragma once

#include "base/containers/flat_map.h"
#include "terms/term_store.h"

namespace generalize {

class BoundVariables {
 public:
  BoundVariables(const TermStore& store, Budget& budget)
      : store_(store), budget_(budget), binders_(budget), seen_(budget) {}

  // Binds the variables of `root`. All calls together walk a subterm once.
  void bind(TermId root);
  // The term that bound the variable first, or kNoTerm.
  TermId binder(TermId variable) const;
  // In order of first occurrence. The list lasts until the next call.
  const Goal& unbound(TermId root);

 private:
  const TermStore& store_;
  Budget& budget_;
  FlatMap<TermId> binders_;  // of variables, and of the compounds that hold them
  FlatMap<bool> seen_;
  Goal pending_;
  Goal unbound_;
};

}  // namespace generalize
