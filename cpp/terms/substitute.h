// Applies a substitution to terms of a store.
#pragma once

#include "base/budget.h"
#include "base/containers/flat_map.h"
#include "terms/fold.h"

namespace generalize {

// Replaces each variable of the terms by `image_of(variable)`, all at once.
template <class ImageOf>
void substitute(TermStore& store, Goal& terms, Budget& budget, const ImageOf& image_of) {
  FlatMap<TermId> instances(budget);
  const auto known = [&](TermId term) -> std::optional<TermId> {
    budget.poll(32);
    if (store.is_ground(term)) return term;
    if (store.is_variable(term)) return image_of(term);
    if (const TermId* seen = instances.find(term)) return *seen;
    return std::nullopt;
  };
  const auto combine = [&](TermId term, const TermId* args) {
    return instances[term] = store.make(store.symbol(term), args, store.arity(term));
  };
  Fold<TermId, TermId> fold;
  for (TermId& term : terms) term = fold.run(store, term, known, combine);
}

}  // namespace generalize
