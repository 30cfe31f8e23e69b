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
        {Word::kNot, 1, {"\\+", "not"}},
        {Word::kModule, 2, {":"}},
        {Word::kCall, 1, {"call"}},
        {Word::kUnify, 2, {"="}},
        {Word::kArithmetic, 2, {"is", "<", ">", "=<", ">=", "=:=", "=\\="}},
        {Word::kNeck, 2, {":-"}},
        {Word::kOtherRule, 1, {":-", "?-"}},
        {Word::kOtherRule, 2, {"-->", "=>"}},
        {Word::kInput, 1, {"+"}},
        {Word::kOutput, 1, {"-"}},
        {Word::kConstant, 1, {"#"}},
        {Word::kConstantOutput, 1, {"-#"}},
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

// Calls Name(Argument, Integer) of rules/questions.pl, where `put` assigns the argument. Gives
// nullopt if that fails.
template <class Put>
std::optional<int> ask_conduct(const char* name, const Put& put) {
  const fid_t frame = must(PL_open_foreign_frame());
  const term_t args = must(PL_new_term_refs(2));
  put(args);
  int answer = 0;
  const bool holds = PL_call_predicate(nullptr, PL_Q_PASS_EXCEPTION | PL_Q_NODEBUG,
                                       PL_predicate(name, 2, "generalize_questions"), args) &&
                     PL_get_integer(args + 1, &answer);
  PL_close_foreign_frame(frame);
  must(holds || PL_exception(nullptr) == 0);
  return holds ? std::optional(answer) : std::nullopt;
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

// Asks `question` about the goal's most general form, once for each predicate. That fails if the
// answer depends on the arguments.
std::optional<int> PrologSyntax::ask(const char* question, TermId goal, Answers& answers) {
  // Prolog walks a goal as a tree, whatever it shares.
  constexpr Value kLargestGoal = 1 << 12;
  if (store.is_variable(goal)) return std::nullopt;
  const Meaning meaning = symbols_[store.symbol(goal)];
  if (meaning.kind != Meaning::Kind::kCompound && meaning.kind != Meaning::Kind::kAtom)
    return std::nullopt;
  if (!answers.contains(store.symbol(goal))) {
    const std::optional<int> answer = ask_conduct(question, [&](term_t ref) {
      must(meaning.kind == Meaning::Kind::kCompound ? PL_put_functor(ref, meaning.handle)
                                                    : PL_put_atom(ref, meaning.handle));
    });
    answers[store.symbol(goal)] = answer;
  }
  if (const std::optional<int> answer = answers[store.symbol(goal)]) return answer;
  if (store.tau(goal) > kLargestGoal) return std::nullopt;
  return ask_conduct(question, [&](term_t ref) { write_outline(ref, goal); });
}

// With 0 for all but atoms and compounds. A TermWriter would walk the whole input for each goal.
void PrologSyntax::write_outline(term_t ref, TermId goal) {
  for (Unleased<std::pair<term_t, TermId>> pending{{ref, goal}}; !pending.empty();
       budget.poll(32)) {
    const auto [into, term] = pending.back();
    pending.pop_back();
    const auto [kind, handle] = store.is_variable(term) ? Meaning{Meaning::Kind::kInteger, 0}
                                                        : symbols_[store.symbol(term)];
    if (kind != Meaning::Kind::kCompound) {
      must(kind == Meaning::Kind::kAtom ? PL_unify_atom(into, handle) : PL_unify_integer(into, 0));
      continue;
    }
    must(PL_unify_compound(into, handle));
    for (uint32_t i = 0; i < store.arity(term); ++i) {
      pending.emplace_back(new_ref(), store.arg(term, i));
      must(PL_get_arg(i + 1, into, pending.back().first));
    }
  }
}

Conduct PrologSyntax::conduct(TermId goal) {
  const std::optional<int> rank = ask("goal_conduct", goal, conducts_);
  return rank ? static_cast<Conduct>(*rank) : Conduct::kUnknown;
}

bool PrologSyntax::grounds(TermId goal) { return ask("grounds_bit", goal, groundings_) == 1; }

Word PrologSyntax::word_of(Symbol symbol) const {
  const auto [kind, handle] = symbols_[symbol];
  if (kind == Meaning::Kind::kRigid) return Word::kRigid;
  const bool is_named = kind == Meaning::Kind::kCompound || kind == Meaning::Kind::kAtom;
  return is_named ? word_with_handle(handle) : Word::kOther;
}

Symbol PrologSyntax::symbol_of(Word word) {
  if (word == Word::kTrue) return store.symbol(symbols_.atom(store, names().true_));
  if (word == Word::kNot) {
    static const functor_t negation = functor_named("\\+", 1);
    return symbols_.compound(negation);
  }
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
