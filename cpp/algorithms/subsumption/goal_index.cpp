#include "algorithms/subsumption/goal_index.h"

namespace generalize {
namespace {

// An index of an argument costs about as much as this many scans.
constexpr uint32_t kScansBeforeIndex = 8;
constexpr uint32_t kShortChain = 4;

}  // namespace

GoalIndex::GoalIndex(const TermStore& store, const Goal& goal, Budget& budget)
    : store_(store), size_(goal.size()) {
  links_.reserve(goal.size());
  Predicate* predicate = nullptr;
  for (size_t i = goal.size(); i-- > 0;) {
    budget.poll();
    if (predicate == nullptr || !store.same_functor(goal[i], goal[i + 1])) {
      predicate = &predicates_[store.symbol(goal[i])];
    }
    prepend(predicate->all, goal[i]);
  }
}

GoalIndex::Chain GoalIndex::candidates(TermId pattern, const Matcher& matcher, Budget& budget) {
  const Symbol symbol = store_.symbol(pattern);
  Predicate& predicate = predicates_[symbol];
  Chain best = predicate.all;
  if (predicate.requests < kScansBeforeIndex) {
    ++predicate.requests;
    return best;
  }
  for (uint32_t i = 0; i < store_.arity(pattern) && best.count > kShortChain; ++i) {
    budget.poll();
    const TermId known = matcher.image(store_.arg(pattern, i));
    if (known == kNoTerm) continue;
    const Chain* chain =
        by_argument_.find(pair_key(column(symbol, predicate.all, i, budget), known));
    if (chain == nullptr) return {};
    if (chain->count < best.count) best = *chain;
  }
  return best;
}

void GoalIndex::prepend(Chain& chain, TermId literal) {
  links_.push_back({literal, chain.first});
  chain = {static_cast<uint32_t>(links_.size() - 1), chain.count + 1};
}

uint32_t GoalIndex::column(Symbol symbol, Chain all, uint32_t position, Budget& budget) {
  const uint32_t built = columns_.size();
  const uint32_t number = columns_(pair_key(symbol, position));
  if (number < built) return number;
  Goal literals;
  literals.reserve(all.count);
  while (all.count > 0) literals.push_back(take(all));
  for (size_t i = literals.size(); i-- > 0;) {
    budget.poll(32);
    prepend(by_argument_[pair_key(number, store_.arg(literals[i], position))], literals[i]);
  }
  return number;
}

}  // namespace generalize
