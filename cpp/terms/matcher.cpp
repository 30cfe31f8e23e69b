#include "terms/matcher.h"

#include "base/containers/flat_map.h"

namespace generalize {

Unleased<TermId> variables_of(const TermStore& store, const Goal& terms, Budget& budget) {
  Unleased<TermId> variables;
  FlatMap<bool> seen;
  Unleased<TermId> pending(terms.rbegin(), terms.rend());
  while (!pending.empty()) {
    budget.poll(32);
    const TermId term = pending.back();
    pending.pop_back();
    if (store.is_ground(term) || !seen.insert(term, true).second) continue;
    if (store.is_variable(term)) variables.push_back(term);
    for (uint32_t i = store.arity(term); i-- > 0;) pending.push_back(store.arg(term, i));
  }
  return variables;
}

}  // namespace generalize
