#include "swi/convert/embedding_reader.h"

#include "base/containers/polled.h"
#include "swi/convert/term_writer.h"

namespace generalize::swi {
namespace {

// Prolog compares floats, rationals and big integers, and tells them from strings.
void rank_magnitudes(Call& call, const Goal& constants, Array<SymbolRole>& roles) {
  const term_t written = TermWriter(call).list(constants);
  const term_t args = must(PL_new_term_refs(3));
  must(PL_put_term(args, written) &&
       PL_call_predicate(nullptr, PL_Q_PASS_EXCEPTION | PL_Q_NODEBUG,
                         PL_predicate("magnitude_ranks", 2, "generalize_magnitudes"), args));
  for (const TermId constant : constants) {
    call.budget.poll();
    int64_t rank = 0;
    must(PL_get_list(args + 1, args + 2, args + 1));
    if (!PL_get_int64(args + 2, &rank)) continue;
    roles[call.store.symbol(constant)] = {SymbolRole::kNumber, static_cast<uint64_t>(rank)};
  }
}

}  // namespace

FlatMap<bool> read_static_symbols(TermReader& reader) {
  Call& call = reader.call();
  if (call.options.static_symbols == 0) return {};
  static const functor_t slash = functor_named("/", 2);
  const TermStore& store = call.store;
  FlatMap<bool> listed(call.budget);
  reader.for_each(call.options.static_symbols, "static symbols", [&](term_t item) {
    const char* advice = "A static symbol is Name/Arity, such as f/2, a/0 or '[|]'/2";
    const TermId indicator = reader.read(item);
    const auto refusal = [&] {
      return type_error("predicate_indicator", Culprit::stored(indicator), advice);
    };
    if (!call.symbols.has_functor(store, indicator, slash)) throw refusal();
    if (!store.is_ground(indicator)) throw instantiation_error(advice);
    const Symbol name = store.symbol(store.arg(indicator, 0));
    const auto [name_kind, atom] = call.symbols[name];
    const auto [arity_kind, arity] = call.symbols[store.symbol(store.arg(indicator, 1))];
    const bool is_atom = name_kind == Meaning::Kind::kAtom;
    if (arity_kind != Meaning::Kind::kInteger || arity > INT32_MAX || (arity > 0 && !is_atom) ||
        name_kind == Meaning::Kind::kCompound || name_kind == Meaning::Kind::kDict) {
      throw refusal();
    }
    if (arity == 0) listed[name] = true;
    if (is_atom) listed[call.symbols.compound(must(PL_new_functor(atom, arity)))] = true;
  });
  return listed;
}

EmbeddingRules embedding_rules(Call& call, const FlatMap<bool>& listed) {
  const Options& options = call.options;
  EmbeddingRules rules{options.strict, {}};
  const bool has_dynamic = options.static_symbols != 0;
  if (options.numbers == Numbers::kEqual && !has_dynamic) return rules;

  const TermStore& store = call.store;
  Array<SymbolRole> roles(call.budget);
  Goal numbers;  // and perhaps strings
  bool are_integers = true;
  polled_loop(store.size(), call.budget, [&](size_t term) {
    if (store.is_variable(term)) return;
    const Symbol symbol = store.symbol(term);
    if (symbol >= roles.size()) roles.resize(symbol + 1);
    if (has_dynamic && !listed.contains(symbol)) roles[symbol].kind = SymbolRole::kDynamic;
    const auto [kind, value] = call.symbols[symbol];
    if (kind == Meaning::Kind::kInteger) {
      roles[symbol] = {SymbolRole::kNumber, static_cast<int64_t>(value) < 0 ? 0 - value : value};
    } else if (kind == Meaning::Kind::kFloat || kind == Meaning::Kind::kOriginal) {
      are_integers = false;
    } else {
      return;
    }
    numbers.push_back(term);
  });
  rules.roles = std::move(roles).release();
  if (!are_integers) rank_magnitudes(call, numbers, rules.roles);

  for (const TermId number : numbers) {
    SymbolRole& role = rules.roles[store.symbol(number)];
    if (role.kind != SymbolRole::kNumber || options.numbers == Numbers::kMagnitude) continue;
    role = {options.numbers == Numbers::kAny ? SymbolRole::kNumber : SymbolRole::kStatic, 0};
  }
  return rules;
}

}  // namespace generalize::swi
