// Modes under laws. A literal fits a mode if some term that equals it does, and it may do so in
// several ways: an undirected bond fits bond(+atom, -atom) from either end. With all those
// spellings written out, saturation and the product need not know of laws.
#pragma once

#include "algorithms/clauses/meaning/modes.h"
#include "terms/normal_form.h"

namespace generalize {

// The store must have laws. Its functions throw LimitReached and OverMemoryLimit.
class ModeSpeller {
 public:
  explicit ModeSpeller(Syntax& syntax)
      : syntax_(syntax),
        normalizer_(syntax.store, syntax.budget),
        chosen_spellings_(syntax.budget),
        lease_(syntax.budget) {}

  // Each way to write one of the literals that fits one of the modes, once. They come literal by
  // literal, with the way that it is written first. Over all calls, equal terms at the places of
  // modes are spelled alike.
  Goal spellings(const Goal& literals, Span<Mode> modes);

  // Respells each literal of the body that would run without its inputs, so that it has them.
  void turn_to_inputs(const Modes& modes, Clause& clause);

  bool are_equal(TermId a, TermId b) { return normalizer_.term(a) == normalizer_.term(b); }

 private:
  Syntax& syntax_;
  Normalizer normalizer_;
  FlatMap<TermId> chosen_spellings_;  // by normal term
  Lease lease_;                       // for the terms that it adds to the store
};

}  // namespace generalize
