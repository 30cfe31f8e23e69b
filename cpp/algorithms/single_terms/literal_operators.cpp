#include "algorithms/single_terms/literal_operators.h"

#include "algorithms/problem/generalization.h"
#include "terms/classes.h"

namespace generalize {
namespace {

// Φ on each pair of arguments: only a constant paired with itself stays.
TermId shallow(TermStore& store, TermPair literals, Budget& budget) {
  FlatMap<TermId> variables;
  Unleased<TermId> args;
  for (uint32_t i = 0; i < store.arity(literals.left); ++i) {
    budget.poll();
    const TermId left = store.arg(literals.left, i);
    const TermId right = store.arg(literals.right, i);
    if (store.same_functor(left, right) && store.arity(left) == 0) {
      args.push_back(left);
      continue;
    }
    const auto [variable, is_new] = variables.insert(pair_key(left, right), kNoTerm);
    if (is_new) *variable = store.new_variable();
    args.push_back(*variable);
  }
  return store.make(store.symbol(literals.left), args);
}

}  // namespace

std::optional<TermId> apply_operator(TermStore& store, LiteralOperator op, TermPair literals,
                                     Budget& budget) {
  Classifier classes(
      store, op == LiteralOperator::kRenaming ? Likeness::kShape : Likeness::kPredicate, budget);
  if (classes.classify(literals.left) != classes.classify(literals.right)) return std::nullopt;
  if (op == LiteralOperator::kShallow) return shallow(store, literals, budget);
  return AntiUnifier(store, false, budget).literal(literals);
}

}  // namespace generalize
