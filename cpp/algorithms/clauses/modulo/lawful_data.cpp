#include "algorithms/clauses/modulo/lawful_data.h"

#include "algorithms/clauses/meaning/control.h"
#include "algorithms/clauses/meaning/run_order.h"
#include "terms/fold.h"
#include "terms/laws.h"

namespace generalize {
namespace {

// For each symbol that loses its laws, the one that takes its place.
FlatMap<Symbol> lawless_twins(Syntax& syntax, Goal literals) {
  const TermStore& store = syntax.store;
  const NeedsInputs computes = computing_literals(syntax);
  Goal pending;
  const auto add_arguments = [&](TermId term) {
    for (uint32_t i = 0; i < store.arity(term); ++i) pending.push_back(store.arg(term, i));
  };
  change_goals(syntax, literals, [&](TermId goal) {
    if (!syntax.is(goal, Word::kArithmetic) && computes(goal)) add_arguments(goal);
    return goal;
  });
  FlatMap<Symbol> twins(syntax.budget);
  FlatMap<bool> seen(syntax.budget);
  while (!pending.empty()) {
    syntax.budget.poll(32);
    const TermId term = pending.back();
    pending.pop_back();
    if (store.is_variable(term) || !seen.insert(term, true).second) continue;
    const Symbol symbol = store.symbol(term);
    if (store.laws()->mentions(symbol) && !twins.contains(symbol))
      twins[symbol] = syntax.new_symbol();
    add_arguments(term);
  }
  return twins;
}

}  // namespace

void hide_unsafe_laws(Syntax& syntax, Goal& literals) {
  TermStore& store = syntax.store;
  const FlatMap<Symbol> twins = lawless_twins(syntax, literals);
  if (twins.size() == 0) return;
  FlatMap<TermId> changed(syntax.budget);
  const auto known = [&](TermId term) -> std::optional<TermId> {
    syntax.budget.poll(32);
    if (store.is_variable(term)) return term;
    if (const TermId* seen = changed.find(term)) return *seen;
    return std::nullopt;
  };
  const auto combine = [&](TermId term, const TermId* args) {
    const Symbol* twin = twins.find(store.symbol(term));
    return changed[term] =
               store.make(twin != nullptr ? *twin : store.symbol(term), args, store.arity(term));
  };
  Fold<TermId, TermId> fold;
  change_goals(syntax, literals, [&](TermId goal) {
    Goal args;
    for (uint32_t i = 0; i < store.arity(goal); ++i)
      args.push_back(fold.run(store, store.arg(goal, i), known, combine));
    return args.empty() ? goal : store.make(store.symbol(goal), args);
  });
}

}  // namespace generalize
