#include "algorithms/clauses/meaning/bindings.h"

namespace generalize {

void BoundVariables::bind(TermId root) {
  for (pending_ = {root}; !pending_.empty(); budget_.poll()) {
    const TermId term = pending_.back();
    pending_.pop_back();
    if (store_.is_ground(term) || !binders_.insert(term, root).second) continue;
    for (uint32_t i = 0; i < store_.arity(term); ++i) pending_.push_back(store_.arg(term, i));
  }
}

TermId BoundVariables::binder(TermId variable) const {
  const TermId* found = binders_.find(variable);
  return found != nullptr ? *found : kNoTerm;
}

const Goal& BoundVariables::unbound(TermId root) {
  seen_.clear();
  unbound_.clear();
  for (pending_ = {root}; !pending_.empty(); budget_.poll()) {
    const TermId term = pending_.back();
    pending_.pop_back();
    if (store_.is_ground(term) || binders_.contains(term) || !seen_.insert(term, true).second)
      continue;
    if (store_.is_variable(term)) unbound_.push_back(term);
    for (uint32_t i = store_.arity(term); i-- > 0;) pending_.push_back(store_.arg(term, i));
  }
  return unbound_;
}

}  // namespace generalize
