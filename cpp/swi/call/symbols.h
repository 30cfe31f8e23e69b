// What the core's symbols and variables stand for in Prolog, for the length of one call.
//
// Handles are kept, never text, so every atom and blob comes back as itself. They need no
// registering: the call's arguments keep them alive.
#pragma once

#include <string>
#include <unordered_map>

#include "base/bits.h"
#include "base/containers/flat_map.h"
#include "swi/call/prolog.h"
#include "terms/term_store.h"

namespace generalize::swi {

struct Meaning {
  enum class Kind : uint8_t {
    kAtom,      // `handle` is an atom_t: an atom, [] or a blob
    kInteger,   // `handle` is an int64_t
    kFloat,     // `handle` holds the bits of an ordinary double
    kOriginal,  // taken from the input: a string, big integer, rational, NaN or infinity
    kRigid,     // a variable of the option rigid/1, where `handle` is its rank there
    kCompound,  // `handle` is a functor_t, of arity 0 for f()
    kDict,      // `handle` is a functor_t; dicts with other keys have another symbol
  };
  Kind kind;
  uint64_t handle;
};

class Symbols {
 public:
  Symbols() = default;
  Symbols(Symbols&&) = default;
  Symbols& operator=(Symbols&&) = default;

  // A symbol that equals no other.
  Symbol add(Meaning meaning) {
    meanings_.push_back(meaning);
    return static_cast<Symbol>(meanings_.size() - 1);
  }
  const Meaning& operator[](Symbol symbol) const { return meanings_[symbol]; }
  size_t size() const { return meanings_.size(); }

  Symbol compound(functor_t functor) {
    const auto [symbol, is_new] = functors_.insert(functor, 0);
    if (is_new) *symbol = add({Meaning::Kind::kCompound, functor});
    return *symbol;
  }
  TermId atom(TermStore& store, atom_t atom) {
    return constant(store, atoms_, {Meaning::Kind::kAtom, atom});
  }
  TermId integer(TermStore& store, int64_t value) {
    return constant(store, integers_, {Meaning::Kind::kInteger, static_cast<uint64_t>(value)});
  }
  TermId rigid(TermStore& store, uint64_t rank) {
    return constant(store, rigids_, {Meaning::Kind::kRigid, rank});
  }
  // As with ==, 0.0 and -0.0 differ, and all NaNs are equal.
  TermId floating(TermStore& store, double value);
  // A string or a big number, known by a key: 's' or 'n', and then its text in UTF-8.
  TermId text(TermStore& store, std::string key);
  // The key of such a symbol, or nullptr.
  const std::string* text_of(Symbol symbol) const {
    const std::string* const* key = text_of_.find(symbol);
    return key != nullptr ? *key : nullptr;
  }
  size_t text_bytes() const { return text_bytes_; }

  // Lookups that add nothing, and give kNoSymbol for what is not here, and for every dict.
  static constexpr Symbol kNoSymbol = UINT32_MAX;
  Symbol find(const TermStore& store, Meaning meaning) const;
  Symbol find(const TermStore& store, const Symbols& other, Symbol in_other) const;

  bool is_atom(const TermStore& store, TermId term, atom_t atom) const {
    return is(store, term, Meaning::Kind::kAtom, atom);
  }
  bool has_functor(const TermStore& store, TermId term, functor_t functor) const {
    return is(store, term, Meaning::Kind::kCompound, functor);
  }
  bool is_callable(const TermStore& store, TermId term) const;
  // Whether the term is a variable in Prolog, as a rigid one is too.
  bool is_unbound(const TermStore& store, TermId term) const {
    return store.is_variable(term) || meanings_[store.symbol(term)].kind == Meaning::Kind::kRigid;
  }

  // Input variables are written back as themselves, and any other as a fresh one.
  void add_input_variable(TermId variable) {
    while (input_variables_.size() <= variable / bits::kWordBits) input_variables_.push_back(0);
    input_variables_.back() |= bits::mask(variable);
  }
  bool is_input_variable(TermId variable) const {
    const size_t word = variable / bits::kWordBits;
    return word < input_variables_.size() && (input_variables_[word] & bits::mask(variable)) != 0;
  }

 private:
  TermId constant(TermStore& store, FlatMap<TermId>& known, Meaning meaning) {
    const auto [term, is_new] = known.insert(meaning.handle, kNoTerm);
    if (is_new) *term = store.make(add(meaning), nullptr, 0);
    return *term;
  }
  bool is(const TermStore& store, TermId term, Meaning::Kind kind, uint64_t handle) const {
    if (store.is_variable(term)) return false;
    const Meaning& meaning = meanings_[store.symbol(term)];
    return meaning.kind == kind && meaning.handle == handle;
  }

  PagedArray<Meaning> meanings_;
  FlatMap<Symbol> functors_;
  FlatMap<TermId> atoms_;
  FlatMap<TermId> integers_;
  FlatMap<TermId> floats_;
  FlatMap<TermId> rigids_;
  std::unordered_map<std::string, TermId> texts_;
  FlatMap<const std::string*> text_of_;
  size_t text_bytes_ = 0;
  PagedArray<bits::Word> input_variables_;
};

// Atoms and functors that the layer needs. They are made on first use, once Prolog is running.
struct Names {
  atom_t true_;
  functor_t comma;
  functor_t neck;
  functor_t equals;
  functor_t minus;
  // Its name is a blob that no program can reach, so input can't forge it.
  functor_t marker;
};
const Names& names();

inline functor_t functor_named(const char* name, size_t arity) {
  return PL_new_functor(PL_new_atom(name), arity);
}

}  // namespace generalize::swi
