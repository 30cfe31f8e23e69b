#include "terms/excerpt.h"

#include "base/containers/polled.h"
#include "terms/fold.h"

namespace generalize {

Excerpt::Excerpt(const TermStore& source, const Goal& chosen, Budget& budget)
    : store(budget), originals(budget) {
  FlatMap<TermId> copies(budget);
  Numbering symbols(budget);
  const auto note = [&](TermId original, TermId copy) {
    originals.push_back(original);
    return copies[original] = copy;
  };
  const auto known = [&](TermId term) -> std::optional<TermId> {
    budget.poll(64);
    if (const TermId* copy = copies.find(term)) return *copy;
    if (source.is_variable(term)) return note(term, store.new_variable());
    return std::nullopt;
  };
  const auto combine = [&](TermId term, const TermId* args) {
    return note(term, store.make(symbols(source.symbol(term)), args, source.arity(term)));
  };
  Fold<TermId, TermId> fold;
  terms.reserve(chosen.size());
  for (const TermId term : chosen) terms.push_back(fold.run(source, term, known, combine));
}

Goal copy_terms(const TermStore& from, Goal& terms, TermStore& to, FlatMap<TermId> copies,
                Budget& budget) {
  Goal originals;
  const auto reach = [&](TermId term) {
    budget.poll();
    if (copies.insert(term, kNoTerm).second) originals.push_back(term);
  };
  for (const TermId term : terms) reach(term);
  for (size_t next = 0; next < originals.size(); ++next) {
    for (uint32_t i = 0; i < from.arity(originals[next]); ++i) reach(from.arg(originals[next], i));
  }
  polled_sort(originals, budget, [](TermId term) { return term; });
  Goal args;
  for (const TermId term : originals) {
    budget.poll(48);
    args.clear();
    for (uint32_t i = 0; i < from.arity(term); ++i) args.push_back(copies[from.arg(term, i)]);
    copies[term] = from.is_variable(term) ? to.new_variable() : to.make(from.symbol(term), args);
  }
  for (TermId& term : terms) term = copies[term];
  return originals;
}

LinkWalk::LinkWalk(const TermStore& store, Budget& budget)
    : store_(store), budget_(budget), is_reached_(store.size()) {
  parents_ = Lists<TermId>::gather(store.size(), budget, [&](auto&& add) {
    for (TermId term = 0; term < store.size(); ++term) {
      for (uint32_t i = 0; i < store.arity(term); ++i) {
        budget.poll();
        if (!store.is_ground(store.arg(term, i))) add(store.arg(term, i), term);
      }
    }
  });
}

void LinkWalk::spread(TermId seed) {
  size_t next = reached_.size();
  for (reach(seed); next < reached_.size(); ++next) {
    const TermId term = reached_[next];
    for (uint32_t i = 0; i < store_.arity(term); ++i) reach(store_.arg(term, i));
    for (const TermId parent : parents_[term]) reach(parent);
  }
}

void LinkWalk::reach(TermId term) {
  budget_.poll();
  if (is_reached_[term] || store_.is_ground(term)) return;
  is_reached_[term] = true;
  reached_.push_back(term);
}

}  // namespace generalize
