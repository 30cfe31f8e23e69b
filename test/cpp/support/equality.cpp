#include "support/equality.h"

#include "terms/laws.h"

namespace generalize::testing {

Root root_of(const TermStore& store, TermId term) {
  Root root{store.symbol(term), {}};
  for (uint32_t i = 0; i < store.arity(term); ++i) root.second.push_back(store.arg(term, i));
  return root;
}

std::set<Root> rewritings(const TermStore& store, const Root& root) {
  std::set<Root> found{root};
  if (store.laws() == nullptr) return found;
  for (Unleased<Root> pending{root}; !pending.empty();) {
    const auto [symbol, args] = pending.back();
    pending.pop_back();
    for (const Law& law : store.laws()->given()) {
      if (law.left != symbol && law.right != symbol) continue;
      Root forward{law.right, args};
      Root backward{law.left, args};
      for (size_t i = 0; i < args.size(); ++i) {
        forward.second[i] = args[law.order[i]];
        backward.second[law.order[i]] = args[i];
      }
      if (law.left == symbol && found.insert(forward).second) pending.push_back(forward);
      if (law.right == symbol && found.insert(backward).second) pending.push_back(backward);
    }
  }
  return found;
}

uint32_t Equality::class_of(TermId term) {
  return store_.laws() == nullptr ? term : class_of(term, known_);
}

uint32_t Equality::class_of(TermId term, std::map<TermId, uint32_t>& known) {
  if (const auto seen = known.find(term); seen != known.end()) return seen->second;
  Root root = root_of(store_, term);
  for (TermId& arg : root.second) arg = class_of(arg, known);
  const Root least =
      store_.is_variable(term) ? Root{root.first, {term}} : *rewritings(store_, root).begin();
  return known[term] = classes_.emplace(least, classes_.size()).first->second;
}

}  // namespace generalize::testing
