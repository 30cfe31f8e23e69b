// Some terms in a store of their own, so that a table by term is as small as they are.
#pragma once

#include "base/budget.h"
#include "base/containers/array.h"
#include "base/containers/flat_map.h"
#include "base/containers/lists.h"
#include "terms/term_store.h"

namespace generalize {

struct Excerpt {
  Excerpt(const TermStore& source, const Goal& chosen, Budget& budget);

  TermStore store;          // its symbols are numbered anew
  Goal terms;               // in step with those that were chosen
  Array<TermId> originals;  // for each term of the store
};

// Replaces `terms` by their copies in a store that has the same symbols and laws. A variable gets a
// new one, unless `copies` has it. The copies are made in the order of the originals, on which
// normal forms depend. Gives the originals of all subterms in that order.
Goal copy_terms(const TermStore& from, Goal& terms, TermStore& to, FlatMap<TermId> copies,
                Budget& budget);

// Visits the terms of a store that are linked by variables, each once.
class LinkWalk {
 public:
  LinkWalk(const TermStore& store, Budget& budget);

  // Adds `seed` and all that is linked to it, nearest first, unless they were reached before.
  void spread(TermId seed);
  bool has_reached(TermId term) const { return is_reached_[term]; }
  const Array<TermId>& reached() const { return reached_; }

 private:
  void reach(TermId term);

  const TermStore& store_;
  Budget& budget_;
  Lists<TermId> parents_;
  Unleased<bool> is_reached_;
  Unleased<TermId> reached_;
};

}  // namespace generalize
