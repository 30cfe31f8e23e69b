// Normal forms under the store's laws: terms are equal exactly when their normal forms are one id.
//
// The store keeps a term as it was written beside its normal form. Methods see only normal terms,
// and their results are put back into the user's spelling on the way out.
//
// A wrapped literal, {p(X)} or m:p(X), becomes one compound with a symbol of its own. So it pairs
// only with literals that wrap the same predicate, and no method needs to know. Its arguments are
// those of p, then the modules, then a filler for each wrapper, which keeps its τ.
#pragma once

#include "base/containers/array.h"
#include "terms/fold.h"
#include "terms/laws.h"

namespace generalize {

// The same literals twice, position by position.
struct NormalGoal {
  Goal normal;
  Goal written;
};

// Requires that the store has laws. Throws LimitReached and OverMemoryLimit.
class Normalizer {
 public:
  Normalizer(TermStore& store, Budget& budget);

  TermId term(TermId written);
  // As term(), but fuses wrappers. Such a literal can be written out only through respell().
  TermId literal(TermId written);
  // {A, B} as {A}, {B} and M:(A, B) as M:A, M:B, if the laws ask for it. The result is not normal.
  Goal read_apart(const Goal& written, bool keep_repeats = false);
  // Reads the literals apart and normalizes them. Of equal ones the first stays, or all do.
  NormalGoal goal(const Goal& written, bool keep_repeats = false);

  // For two normal terms with forms, which were made here: gives the form of the right one that
  // pairs their arguments as they were first written. False if they were written with two symbols.
  bool written_form(TermPair pair, Goal& right_args) const;

  // `general` has the arguments of term(written), or of literal(written), in their places, with
  // variables for some subterms. Gives an equal term with the symbols and the order of `written`.
  TermId respell_term(TermId general, TermId written);
  TermId respell_literal(TermId general, TermId written);
  // Where respelling has met a variable in place of a compound, makes that its image.
  void respell_images(const Array<TermId>& variables, Array<TermId>& images) const;
  // Replaces each normal term by the first subterm of `written` that equals it, if one does.
  void find_spellings(Array<TermId>& terms, const Goal& written);

 private:
  static constexpr uint32_t kInOrder = UINT32_MAX;

  struct Normal {
    TermId term;
    uint32_t order;  // where in `orders_` it says which argument went to each place, or kInOrder
  };

  // No law can change it, as a glance shows: a variable, or a free symbol over variables.
  bool is_plain(TermId term) const {
    return store_.tau(term) <= 1 && !laws_.mentions(store_.symbol(term));
  }
  uint32_t order_of(TermId written) const {
    return is_plain(written) ? kInOrder : normal_.find(written)->order;
  }
  uint32_t source(uint32_t order, uint32_t place) const {
    return order == kInOrder ? place : orders_[order + place];
  }
  bool is_wrapper(TermId term) const;
  TermId inside(TermId wrapper) const { return store_.arg(wrapper, store_.arity(wrapper) - 1); }
  TermId unwrap(TermId literal, Goal& wrappers) const;
  TermId module_of(TermId wrapper) const;
  TermId wrap(TermId module, TermId inner);
  Normal make_normal(TermId written, const TermId* args);

  TermStore& store_;
  Laws& laws_;
  Budget& budget_;
  Effort effort_;
  FlatMap<Normal> normal_;
  FlatMap<TermId> first_spelling_;  // of the normal terms that have forms
  Array<uint32_t> orders_;
  FlatMap<TermId> respelled_;
  FlatMap<TermId> first_image_;
  Fold<TermId, TermId> fold_;
  Fold<TermPair, TermId> pair_fold_;
  Permutation order_;
  Goal arranged_;
};

}  // namespace generalize
