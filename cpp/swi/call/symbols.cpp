#include "swi/call/symbols.h"

#include <cmath>
#include <cstring>

namespace generalize::swi {
namespace {

bool is_text(atom_t atom) {
  PL_blob_t* type = nullptr;
  PL_blob_data(atom, nullptr, &type);
  return type != nullptr && (type->flags & PL_BLOB_TEXT) != 0 && atom != ATOM_nil;
}

functor_t make_marker() {
  static PL_blob_t type = [] {
    PL_blob_t blob{};
    blob.magic = PL_BLOB_MAGIC;
    blob.name = const_cast<char*>("generalize_marker");
    return blob;
  }();
  char content = 0;
  const term_t ref = new_ref();
  atom_t name = 0;
  static_cast<void>(PL_put_blob(ref, &content, sizeof content, &type));
  must(PL_get_atom(ref, &name));
  PL_register_atom(name);
  return PL_new_functor(name, 1);
}

}  // namespace

TermId Symbols::floating(TermStore& store, double value) {
  uint64_t bits = UINT64_MAX;
  if (!std::isnan(value)) std::memcpy(&bits, &value, sizeof bits);
  // Making any other float may raise an error, depending on Prolog's flags.
  const bool is_ordinary = value == 0 || std::isnormal(value);
  return constant(store, floats_,
                  {is_ordinary ? Meaning::Kind::kFloat : Meaning::Kind::kOriginal, bits});
}

TermId Symbols::text(TermStore& store, std::string key) {
  const auto [entry, is_new] = texts_.emplace(std::move(key), kNoTerm);
  if (is_new) {
    const Symbol symbol = add({Meaning::Kind::kOriginal, 0});
    text_bytes_ += entry->first.size();
    text_of_[symbol] = &entry->first;
    entry->second = store.make(symbol, nullptr, 0);
  }
  return entry->second;
}

Symbol Symbols::find(const TermStore& store, Meaning meaning) const {
  if (meaning.kind == Meaning::Kind::kDict) return kNoSymbol;
  if (meaning.kind == Meaning::Kind::kCompound) {
    const Symbol* symbol = functors_.find(meaning.handle);
    return symbol != nullptr ? *symbol : kNoSymbol;
  }
  const FlatMap<TermId>& known = meaning.kind == Meaning::Kind::kAtom      ? atoms_
                                 : meaning.kind == Meaning::Kind::kInteger ? integers_
                                 : meaning.kind == Meaning::Kind::kRigid   ? rigids_
                                                                           : floats_;
  const TermId* term = known.find(meaning.handle);
  return term != nullptr ? store.symbol(*term) : kNoSymbol;
}

Symbol Symbols::find(const TermStore& store, const Symbols& other, Symbol in_other) const {
  const Meaning& meaning = other[in_other];
  const std::string* key =
      meaning.kind == Meaning::Kind::kOriginal ? other.text_of(in_other) : nullptr;
  if (key == nullptr) return find(store, meaning);
  const auto entry = texts_.find(*key);
  return entry != texts_.end() ? store.symbol(entry->second) : kNoSymbol;
}

bool Symbols::is_callable(const TermStore& store, TermId term) const {
  if (store.is_variable(term)) return false;
  const Meaning& meaning = meanings_[store.symbol(term)];
  if (meaning.kind == Meaning::Kind::kAtom) return is_text(meaning.handle);
  if (meaning.kind != Meaning::Kind::kCompound) return false;
  const atom_t name = PL_functor_name(meaning.handle);
  return is_text(name) || name == ATOM_nil;
}

const Names& names() {
  static const Names made{PL_new_atom("true"),   functor_named(",", 2), functor_named(":-", 2),
                          functor_named("=", 2), functor_named("-", 2), make_marker()};
  return made;
}

}  // namespace generalize::swi
