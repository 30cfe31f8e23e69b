#include "swi/queries/goal_bridge.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <cstring>

namespace generalize::swi {
namespace {

// On any platform, Prolog keeps so many natural numbers in the word that stands for them.
constexpr uint64_t kInlineIntegers = 1 << 23;

FlatMap<Builtin> make_builtins() {
  struct Entry {
    const char* name;
    size_t arity;
    Builtin builtin;
  };
  constexpr Entry kEntries[] = {
      {"true", 0, Builtin::kTrue},   {",", 2, Builtin::kAnd},        {"\\+", 1, Builtin::kNot},
      {"not", 1, Builtin::kNot},     {":", 2, Builtin::kModule},     {"!", 0, Builtin::kControl},
      {";", 2, Builtin::kControl},   {"|", 2, Builtin::kControl},    {"->", 2, Builtin::kControl},
      {"*->", 2, Builtin::kControl}, {"=", 2, Builtin::kUnify},      {"\\=", 2, Builtin::kNotUnify},
      {"==", 2, Builtin::kSame},     {"\\==", 2, Builtin::kNotSame}, {"<", 2, Builtin::kLess},
      {"=<", 2, Builtin::kAtMost},   {">", 2, Builtin::kGreater},    {">=", 2, Builtin::kAtLeast},
      {"=:=", 2, Builtin::kEqual},   {"=\\=", 2, Builtin::kUnequal}, {"+", 2, Builtin::kPlus},
      {"-", 2, Builtin::kMinus},     {"*", 2, Builtin::kTimes},      {"-", 1, Builtin::kNegative},
      {"abs", 1, Builtin::kAbs}};
  FlatMap<Builtin> builtins;
  for (const auto& [name, arity, builtin] : kEntries)
    builtins[arity == 0 ? 2 * PL_new_atom(name) : 2 * functor_named(name, arity) + 1] = builtin;
  return builtins;
}

double float_of(uint64_t bits) {
  double value = 0;
  std::memcpy(&value, &bits, sizeof value);
  return value;
}

}  // namespace

Bridge::Bridge(Call& call, PreparedGoal goal, bool is_ordered)
    : call_(call),
      goal_(std::move(goal)),
      prepared_(*goal_.prepared),
      first_foreign_(static_cast<Symbol>(prepared_.symbols.size())),
      spellings_(spell_out_laws(call, [this](Symbol symbol) { return translate(symbol); })),
      terms_(prepared_.store, spellings_, call.budget),
      world_{prepared_.index(is_ordered, call.budget), terms_, call.budget, this},
      variables_(call.budget),
      imported_(call.budget),
      written_(call.budget) {}

Symbol Bridge::translate(Symbol in_call) {
  const Meaning& meaning = call_.symbols[in_call];
  if (meaning.kind == Meaning::Kind::kDict) in_call = call_.symbols.compound(meaning.handle);
  const Symbol own = prepared_.symbols.find(prepared_.store, call_.symbols, in_call);
  return own != Symbols::kNoSymbol ? own : first_foreign_ + in_call;
}

Builtin Bridge::builtin(Symbol in_call) const {
  static const FlatMap<Builtin> builtins = make_builtins();
  const auto [kind, handle] = call_.symbols[in_call];
  if (kind != Meaning::Kind::kAtom && kind != Meaning::Kind::kCompound) return Builtin::kNone;
  // An atom and a functor can have the same handle.
  const Builtin* found = builtins.find(2 * handle + (kind == Meaning::Kind::kAtom ? 0 : 1));
  return found != nullptr ? *found : Builtin::kNone;
}

Number Bridge::number(Symbol symbol) const {
  const auto [kind, handle] = symbols_of(symbol)[place_of(symbol)];
  if (kind == Meaning::Kind::kInteger)
    return {Number::Kind::kInteger, static_cast<int64_t>(handle)};
  return kind == Meaning::Kind::kFloat ? Number{Number::Kind::kFloat, 0, float_of(handle)}
                                       : Number{};
}

TermId Bridge::import(TermId in_call) {
  const TermStore& store = call_.store;
  imported_.clear();
  const auto known = [&](TermId term) -> std::optional<TermId> {
    call_.budget.poll(64);
    if (const TermId* seen = imported_.find(term)) return *seen;
    if (!store.is_variable(term)) return std::nullopt;
    for (size_t i = variables_.size(); i < goal_.variables.size(); ++i) {
      call_.budget.poll();
      variables_[goal_.variables[i]] = prepared_.variables[i];
    }
    const auto [variable, is_new] = variables_.insert(term, kNoTerm);
    if (is_new) {
      *variable = terms_.hole(static_cast<uint32_t>(foreign_variables_.size()), false);
      foreign_variables_.push_back(term);
    }
    return *variable;
  };
  return fold_.run(store, in_call, known, [&](TermId term, const TermId* args) {
    const TermId made =
        terms_.make(translate(store.symbol(term)), args, store.arity(term), call_.budget);
    return store.arity(term) > 0 && term != in_call ? imported_[term] = made : made;
  });
}

// Gives nullptr unless the term is a rigid variable.
const Meaning* Bridge::as_rigid(TermId term) const {
  if (call_.options.rigid == 0 || terms_.is_variable(term) || terms_.is_hole(term)) return nullptr;
  const Symbol symbol = terms_.symbol(term);
  const Meaning& meaning = symbols_of(symbol)[place_of(symbol)];
  return meaning.kind == Meaning::Kind::kRigid ? &meaning : nullptr;
}

TermId Bridge::variable_in_call(TermId variable) const {
  if (const Meaning* rigid = as_rigid(variable))
    return call_.symbols.rigid(call_.store, rigid->handle);
  if (terms_.is_hole(variable)) return foreign_variables_[terms_.hole_number(variable)];
  const Goal& own = prepared_.variables;
  return goal_.variables[std::lower_bound(own.begin(), own.end(), variable) - own.begin()];
}

TermId Bridge::read_uncached(term_t term) {
  const TermStore& store = prepared_.store;
  Meaning meaning{Meaning::Kind::kAtom, 0};
  if (atom_t atom = 0; PL_get_atom(term, &atom)) {
    meaning.handle = atom;
  } else if (int64_t value = 0; PL_is_integer(term) && PL_get_int64(term, &value)) {
    meaning = {Meaning::Kind::kInteger, static_cast<uint64_t>(value)};
  } else {
    if (!PL_is_ground(term)) return kNoTerm;
    // The reference will not last, and no output leads back to it.
    InputLog log = std::exchange(call_.input, {});
    const auto restore = [this](InputLog* saved) { call_.input = std::move(*saved); };
    const std::unique_ptr<InputLog, decltype(restore)> guard(&log, restore);
    const TermId in_call = TermReader(call_).read(term);
    return import(in_call);
  }
  const Symbol own = prepared_.symbols.find(store, meaning);
  if (own != Symbols::kNoSymbol) {
    const TermId constant = store.find(own, nullptr, 0);
    assert(constant != kNoTerm && !terms_.is_own(constant));
    if (meaning.kind == Meaning::Kind::kAtom || meaning.handle < kInlineIntegers)
      prepared_.constants.add(word_of(term), constant);
    return constant;
  }
  return import(meaning.kind == Meaning::Kind::kAtom
                    ? call_.symbols.atom(call_.store, meaning.handle)
                    : call_.symbols.integer(call_.store, static_cast<int64_t>(meaning.handle)));
}

// Each compound has a reference for each argument, and is made once they are all assigned.
void Bridge::put(term_t ref, TermId term, const std::function<void(term_t, TermId)>& put_variable) {
  struct Making {
    TermId term;
    term_t result;
    term_t args;
    uint32_t next;
  };
  Unleased<Making> stack;
  Making top{kNoTerm, 0, 0, 0};
  written_.clear();
  const auto enter = [&](TermId part, term_t result) {
    call_.budget.poll();
    const uint32_t arity = terms_.arity(part);
    const bool is_variable =
        terms_.is_variable(part) || terms_.is_hole(part) || as_rigid(part) != nullptr;
    if (arity == 0 && !is_variable) return put_constant(result, terms_.symbol(part));
    if (part != term) {
      const auto [known, is_new] = written_.insert(part, result);
      if (!is_new) return static_cast<void>(must(PL_put_term(result, *known)));
    }
    if (is_variable) return put_variable(result, part);
    if (top.term != kNoTerm) stack.push_back(top);
    top = {part, result, must(PL_new_term_refs(static_cast<int>(arity))), 0};
  };
  for (enter(term, ref); top.term != kNoTerm;) {
    if (top.next < terms_.arity(top.term)) {
      const uint32_t index = top.next++;
      enter(terms_.arg(top.term, index), top.args + index);
      continue;
    }
    const Symbol symbol = terms_.symbol(top.term);
    must(PL_cons_functor_v(top.result, symbols_of(symbol)[place_of(symbol)].handle, top.args));
    if (stack.empty()) break;
    top = stack.back();
    stack.pop_back();
  }
}

void Bridge::put_constant(term_t ref, Symbol symbol) const {
  const auto [kind, handle] = symbols_of(symbol)[place_of(symbol)];
  if (kind == Meaning::Kind::kAtom) {
    must(PL_put_atom(ref, handle));
  } else if (kind == Meaning::Kind::kInteger) {
    must(PL_put_int64(ref, static_cast<int64_t>(handle)));
  } else if (kind == Meaning::Kind::kCompound) {
    must(PL_put_variable(ref) && PL_unify_compound(ref, handle));
  } else if (const std::string* key = symbols_of(symbol).text_of(place_of(symbol))) {
    // Without the brackets, 9.0.4 takes a shortcut for numbers that leaks a big integer's digits.
    must((*key)[0] == 's'
             ? PL_put_chars(ref, PL_STRING | REP_UTF8, key->size() - 1, key->data() + 1)
             : PL_chars_to_term(("(" + key->substr(1) + ")").c_str(), ref));
  } else if (const double value = float_of(handle); std::isfinite(value)) {
    must(PL_put_float(ref, value));
  } else {
    // Prolog's flags may forbid making these, but not reading them.
    must(PL_chars_to_term(std::isnan(value) ? "1.5NaN" : value > 0 ? "1.0Inf" : "-1.0Inf", ref));
  }
}

}  // namespace generalize::swi
