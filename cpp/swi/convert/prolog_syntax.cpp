#include "swi/convert/prolog_syntax.h"

#include <cassert>

namespace generalize::swi {
namespace {

struct Spelling {
  Word word;
  size_t arity;
  std::initializer_list<const char*> names;
};

// By atom_t or functor_t, which never have the same value.
const FlatMap<Word>& words_by_handle() {
  static const FlatMap<Word> words = [] {
    const Spelling spellings[] = {
        {Word::kTrue, 0, {"true"}},
        {Word::kAnd, 2, {","}},
        {Word::kOr, 2, {";", "|"}},
        {Word::kIfThen, 2, {"->", "*->"}},
        {Word::kNot, 1, {"\\+"}},
        {Word::kModule, 2, {":"}},
        {Word::kCall, 1, {"call"}},
        {Word::kCut, 0, {"!"}},
        {Word::kUnify, 2, {"="}},
        {Word::kNonlogical,
         1,
         {"var", "nonvar", "ground", "atom", "atomic", "number", "integer", "float", "rational",
          "string", "compound", "callable", "is_list", "not", "once", "ignore"}},
        {Word::kNonlogical,
         2,
         {"\\=", "==", "\\==", "@<", "@>", "@=<", "@>=", "=@=", "\\=@=", "?=", "subsumes_term",
          "copy_term", "term_variables", "forall", "foreach", "limit", "memberchk"}},
        {Word::kNonlogical,
         3,
         {"compare", "findall", "bagof", "setof", "aggregate", "aggregate_all"}},
        {Word::kNonlogical, 4, {"findall", "findnsols", "aggregate", "aggregate_all"}},
        {Word::kNeck, 2, {":-"}},
        {Word::kOtherRule, 1, {":-", "?-"}},
        {Word::kOtherRule, 2, {"-->", "=>"}},
        {Word::kInput, 1, {"+"}},
        {Word::kOutput, 1, {"-"}},
        {Word::kConstant, 1, {"#"}},
    };
    FlatMap<Word> made;
    made[ATOM_nil] = Word::kNil;
    made[PL_new_functor(ATOM_dot, 2)] = Word::kCons;
    for (const Spelling& spelling : spellings) {
      for (const char* name : spelling.names) {
        made[spelling.arity == 0 ? PL_new_atom(name) : functor_named(name, spelling.arity)] =
            spelling.word;
      }
    }
    return made;
  }();
  return words;
}

Word word_with_handle(uint64_t handle) {
  const Word* word = words_by_handle().find(handle);
  return word != nullptr ? *word : Word::kOther;
}

functor_t call_functor() {
  static const functor_t functor = functor_named("call", 1);
  return functor;
}

}  // namespace

Symbol PrologSyntax::new_symbol() {
  return symbols_.add({Meaning::Kind::kCompound, names().marker});
}

bool PrologSyntax::may_compute(Symbol predicate) {
  const auto [kind, handle] = symbols_[predicate];
  const bool is_compound = kind == Meaning::Kind::kCompound;
  if (!is_compound && kind != Meaning::Kind::kAtom) return false;
  const fid_t frame = must(PL_open_foreign_frame());
  const term_t args = PL_new_term_refs(2);
  const bool computes =
      args != 0 && PL_put_atom(args, is_compound ? PL_functor_name(handle) : handle) &&
      PL_put_int64(args + 1, is_compound ? static_cast<int64_t>(PL_functor_arity(handle)) : 0) &&
      PL_call_predicate(nullptr, PL_Q_PASS_EXCEPTION | PL_Q_NODEBUG,
                        PL_predicate("may_compute", 2, "generalize_definitions"), args);
  PL_close_foreign_frame(frame);
  must(computes || PL_exception(nullptr) == 0);
  return computes;
}

Word PrologSyntax::word_of(Symbol symbol) const {
  const auto [kind, handle] = symbols_[symbol];
  const bool is_named = kind == Meaning::Kind::kCompound || kind == Meaning::Kind::kAtom;
  return is_named ? word_with_handle(handle) : Word::kOther;
}

Symbol PrologSyntax::symbol_of(Word word) {
  if (word == Word::kTrue) return store.symbol(symbols_.atom(store, names().true_));
  if (word == Word::kCall) return symbols_.compound(call_functor());
  assert(word == Word::kAnd || word == Word::kNeck);
  return symbols_.compound(word == Word::kAnd ? names().comma : names().neck);
}

bool is_clause_syntax(functor_t functor) {
  switch (word_with_handle(functor)) {
    case Word::kAnd:
    case Word::kOr:
    case Word::kIfThen:
    case Word::kNot:
    case Word::kModule:
    case Word::kNeck:
    case Word::kOtherRule:
    case Word::kCons:
      return true;
    default:
      return false;
  }
}

}  // namespace generalize::swi
