// The ways to expand a pair of terms under laws.
//
// A form of a normal term is a list of its arguments in an order that the laws allow. Two normal
// terms with one symbol have a generalization with that symbol for each form of the right one:
// argument i of the left goes with argument i of the form. The left needs no forms of its own,
// since permuting both sides alike gives an equal generalization.
#pragma once

#include "base/containers/array.h"
#include "terms/laws.h"

namespace generalize {

// False if the term has only the form in which it is stored. Cheap.
inline bool has_forms(const TermStore& store, TermId term) {
  return store.laws() != nullptr && store.laws()->group(store.symbol(term)) != nullptr;
}

// Lists the distinct forms of terms, and remembers them. For one thread.
class Forms {
 public:
  // Valid as long as its Forms. Form 0 is the term as it is stored.
  class List {
   public:
    uint32_t size() const { return count_; }
    TermId arg(uint32_t form, uint32_t index) const {
      if (form == 0) return owner_->store_.arg(term_, index);
      return owner_->args_[first_ + size_t{form - 1} * owner_->store_.arity(term_) + index];
    }
    Goal args(uint32_t form) const;

   private:
    friend class Forms;
    List(const Forms& owner, TermId term, size_t first, uint32_t count)
        : owner_(&owner), term_(term), count_(count), first_(first) {}

    const Forms* owner_;
    TermId term_;
    uint32_t count_;
    size_t first_;
  };

  Forms(const TermStore& store, Budget& budget)
      : store_(store), effort_(store, budget), args_(budget), places_(budget) {}

  // Throws OverMemoryLimit and LimitReached: a term can have as many as arity! forms.
  List of(TermId term) { return has_forms(store_, term) ? listed(term) : List(*this, term, 0, 1); }
  // How many forms it has, or `most` if that is less, without listing them.
  size_t count(TermId term, size_t most);

 private:
  struct Place {
    size_t first;
    uint32_t count;
  };

  List listed(TermId term);

  const TermStore& store_;
  Effort effort_;
  Array<TermId> args_;
  FlatMap<Place> places_;
};

// All laws that follow for a symbol which the store's laws mention, with it on the left, the
// trivial one too: for matching terms that are not normal. Gives nullopt if there are more than
// `most`.
std::optional<Unleased<Law>> laws_for_symbol(const TermStore& store, Symbol symbol, size_t most,
                                             Budget& budget);

// Every way to write a normal term with the same ground subterms: each subterm that holds a
// variable takes each of its forms. The first is the term itself; the others are not normal. A
// pattern matches a normal term under the laws exactly when one of these matches it as it stands.
// Gives nullopt if there are more than `most`.
std::optional<Goal> deep_forms(TermStore& store, TermId term, size_t most, Budget& budget);

}  // namespace generalize
