// Anti-unification under laws, for the lgg. Two terms then have a generalization for each choice of
// a form at each pair of their subterms, and in a clause none of these makes another needless. Even
// a+b and a+b have X+Y, where X stands for a and b: another literal may hold that X.
#pragma once

#include <array>

#include "base/containers/lists.h"
#include "terms/forms.h"
#include "terms/normal_form.h"

namespace generalize {

// It has one variable for each pair of terms, over all its calls. Its functions throw LimitReached
// and OverMemoryLimit.
class FormUnifier {
 public:
  // With `pairs_as_written`, a term that holds a variable keeps the form that it is written in.
  FormUnifier(TermStore& store, bool pairs_as_written, Budget& budget);

  // The generalizations of two terms, each once and spelled as the left one is. The one that pairs
  // the arguments as they were written comes first.
  Goal generalizations(TermPair written);

  // For terms whose variables were all made here: the terms that they stand for on each side, up to
  // the laws.
  std::array<Goal, 2> instances(const Goal& terms);

  Normalizer& normalizer() { return normalizer_; }

 private:
  // Each of these adds the list of the pair, unless it has to ask for other lists first.
  void try_to_list(TermPair pair);
  void list_respelled(TermPair written, TermPair normal);
  void list_expansions(TermPair pair, bool tries_forms);

  Array<Goal> right_forms(TermPair normal);
  bool ask_for(TermPair pair);
  Span<TermId> list_of(TermPair pair) const { return lists_[*list_numbers_.find(pair.key())]; }
  void add(TermId general);
  void close(TermPair pair);

  TermStore& store_;
  const bool pairs_as_written_;
  Budget& budget_;
  Normalizer normalizer_;
  Forms forms_;
  Effort effort_;
  Lease lease_;  // for the terms that it adds to the store
  Lists<TermId> lists_;
  FlatMap<uint32_t> list_numbers_;  // by pair
  FlatMap<TermPair> pairs_;         // by variable
  FlatMap<bool> listed_;            // the normal forms of the list that is being made
  Array<TermPair> pending_;
};

}  // namespace generalize
