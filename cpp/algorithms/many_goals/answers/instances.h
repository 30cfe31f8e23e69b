// Applies one substitution to many terms.
#pragma once

#include "base/containers/flat_map.h"
#include "terms/fold.h"
#include "terms/laws.h"

namespace generalize {

// A variable that the substitution lacks stays as it is. An object serves either of(), or the other
// two.
class Instances {
 public:
  Instances(TermStore& store, const Goal& variables, const Goal& images, Budget& budget);

  // Laws play no part here.
  Goal of(const Goal& terms);
  // For terms whose symbols and ground subterms are normal, and normal images.
  Goal normal(const Goal& terms);
  // The terms themselves, with their arguments in the order that their normal instances have.
  Goal oriented(const Goal& terms);

 private:
  // A term's instance, and the term as oriented() gives it.
  TermPair visit(TermId root, const Laws* laws);

  TermStore& store_;
  Budget& budget_;
  FlatMap<TermPair> done_;
  Fold<TermId, TermPair> fold_;
  Goal instances_;
  Goal arranged_[2];
  Permutation order_;
};

}  // namespace generalize
