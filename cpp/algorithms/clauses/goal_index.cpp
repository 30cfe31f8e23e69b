#include "algorithms/clauses/goal_index.h"

#include <array>

namespace generalize {
namespace {

// An index of an argument costs about as much as this many scans.
constexpr uint32_t kScansBeforeIndex = 8;
constexpr uint32_t kShortChain = 4;
// These bound the work for one pattern, and the memory for one literal.
constexpr size_t kMaxCompounds = 8;
constexpr size_t kLinksPerLiteral = 16;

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
  places_.assign(1, {pattern, 0, 0});
  for (uint32_t parent = 0; parent < places_.size(); ++parent) {
    const TermId term = places_[parent].term;
    for (uint32_t i = 0; i < store_.arity(term); ++i) {
      if (best.count <= kShortChain) return best;
      budget.poll();
      const Place place{store_.arg(term, i), parent, i};
      const TermId known = matcher.image(place.term);
      if (known == kNoTerm) {
        if (store_.arity(place.term) > 0 && places_.size() < kMaxCompounds)
          places_.push_back(place);
        continue;
      }
      const std::optional<uint32_t> number = column(place, predicate.all, budget);
      if (!number) continue;
      const Chain* chain = by_argument_.find(pair_key(*number, known));
      if (chain == nullptr) return {};
      if (chain->count < best.count) best = *chain;
    }
  }
  return best;
}

void GoalIndex::prepend(Chain& chain, TermId literal) {
  links_.push_back({literal, chain.first});
  chain = {static_cast<uint32_t>(links_.size() - 1), chain.count + 1};
}

// Gives nullopt for a place inside an argument once the index is full.
std::optional<uint32_t> GoalIndex::column(Place place, Chain all, Budget& budget) {
  std::array<Place, kMaxCompounds> steps;  // innermost first
  size_t depth = 0;
  uint32_t way = kNoTerm;
  for (;; place = places_[place.parent]) {
    steps[depth++] = place;
    way = ways_(pair_key(way, store_.symbol(places_[place.parent].term)));
    way = ways_(pair_key(way, place.position));
    if (place.parent == 0) break;
  }
  if (const uint32_t* built = columns_.find(way)) return *built;
  if (depth > 1 && links_.size() > kLinksPerLiteral * size_) return std::nullopt;
  const uint32_t number = columns_(way);
  Goal literals;
  literals.reserve(all.count);
  while (all.count > 0) literals.push_back(take(all));
  for (size_t i = literals.size(); i-- > 0;) {
    budget.poll(32);
    TermId term = literals[i];
    size_t left = depth;
    while (left > 0 && store_.same_functor(term, places_[steps[left - 1].parent].term)) {
      term = store_.arg(term, steps[--left].position);
    }
    if (left == 0) prepend(by_argument_[pair_key(number, term)], literals[i]);
  }
  return number;
}

}  // namespace generalize
