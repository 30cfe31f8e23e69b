// Looks a literal up among the facts for a body that Prolog runs itself. The facts come in their
// order, as asserted ones would, since a cut can tell.
#pragma once

#include "swi/queries/goal_bridge.h"

namespace generalize::swi {

// It stores no term of Prolog's, so any number of lookups take no memory.
class FactCursor {
 public:
  FactCursor(Bridge& bridge, term_t literal);

  // Unifies the literal with the next fact that it can.
  bool next(term_t literal);
  bool is_at_end() const { return next_ == last_; }

 private:
  // These trade the number of indexes against the size of their buckets.
  static constexpr size_t kMostPlaces = 6;
  static constexpr size_t kMostDepth = 3;

  // False if no fact can match.
  bool add_places(term_t compound, uint32_t arity, size_t depth);
  void skip_misfits();

  Bridge* bridge_;
  const uint32_t* next_ = nullptr;
  const uint32_t* last_ = nullptr;
  uint32_t arity_ = 0;
  uint32_t path_[2 * kMostDepth] = {};
  FactIndex::Places places_;
  uint64_t hash_ = 0;
  size_t place_count_ = 0;
  // The arguments that are known constants, by ascending position.
  std::pair<uint32_t, TermId> constants_[kMostPlaces];
  size_t constant_count_ = 0;
};

}  // namespace generalize::swi
