#include "algorithms/clauses/meaning/literal_kinds.h"

#include <numeric>

#include "algorithms/clauses/meaning/control.h"
#include "terms/normal_form.h"

namespace generalize {
namespace {

// No term or symbol has these numbers.
constexpr uint32_t kNegated = UINT32_MAX;
constexpr uint32_t kUnknownModule = UINT32_MAX - 1;
constexpr uint32_t kBraced = UINT32_MAX - 2;

}  // namespace

bool LiteralKinds::wraps(TermId term) const {
  const TermStore& store = syntax_.store;
  const Laws* laws = store.laws();
  return is_wrapper(syntax_, term) ||
         (laws != nullptr && laws->wrappers() && store.symbol(term) == laws->wrappers()->braces &&
          !store.is_variable(store.arg(term, 0)));
}

Law LiteralKinds::to_normal(TermId inner) const {
  const Symbol symbol = syntax_.store.symbol(inner);
  const Laws* laws = syntax_.store.laws();
  if (laws != nullptr && laws->mentions(symbol)) return laws->to_normal(symbol);
  Permutation order(syntax_.store.arity(inner));
  std::iota(order.begin(), order.end(), 0);
  return {symbol, symbol, std::move(order)};
}

TermId LiteralKinds::unwrap(TermId literal) {
  wrappers_.clear();
  for (; wraps(literal); literal = syntax_.store.arg(literal, syntax_.store.arity(literal) - 1)) {
    syntax_.budget.poll(64);
    wrappers_.push_back(literal);
  }
  return literal;
}

uint32_t LiteralKinds::kind(TermId literal) {
  const TermStore& store = syntax_.store;
  syntax_.budget.poll();
  const TermId inner = unwrap(literal);
  const Symbol predicate = store.laws() != nullptr ? to_normal(inner).right : store.symbol(inner);
  uint32_t kind = kinds_(pair_key(kNoTerm, predicate));
  for (const TermId wrapper : wrappers_) {
    const TermId first = store.arg(wrapper, 0);
    const uint32_t module = store.is_ground(first) ? first : kUnknownModule;
    const uint32_t unary = syntax_.is(wrapper, Word::kNot) ? kNegated : kBraced;
    kind = kinds_(pair_key(kind, store.arity(wrapper) == 1 ? unary : module));
  }
  return kind;
}

TermId LiteralKinds::fold(TermId literal) {
  if (!wraps(literal)) return literal;
  TermStore& store = syntax_.store;
  const auto [symbol, is_new] = symbols_.insert(kind(literal), 0);
  const TermId inner = unwrap(literal);
  const Law normal = to_normal(inner);
  if (is_new) *symbol = syntax_.new_symbol();
  if (is_new && store.laws() != nullptr) store.shared_laws()->lend(normal.right, *symbol);
  // Each wrapper counts 1 in τ, as this constant does.
  const TermId padding = syntax_.make(Word::kTrue, {});
  Unleased<TermId> args;
  for (const uint32_t from : normal.order) args.push_back(store.arg(inner, from));
  for (const TermId wrapper : wrappers_) {
    if (store.arity(wrapper) == 2) args.push_back(store.arg(wrapper, 0));
    args.push_back(padding);
  }
  return store.make(*symbol, args);
}

TermId LiteralKinds::unfold(TermId folded, TermId original) {
  if (!wraps(original)) return folded;
  TermStore& store = syntax_.store;
  const TermId inner = unwrap(original);
  const Permutation order = to_normal(inner).order;
  Unleased<TermId> args(order.size());
  for (uint32_t i = 0; i < order.size(); ++i) args[order[i]] = store.arg(folded, i);
  TermId literal = store.make(store.symbol(inner), args);
  uint32_t end = store.arity(folded);
  for (size_t i = wrappers_.size(); i-- > 0;) {
    syntax_.budget.poll(64);
    end -= store.arity(wrappers_[i]);
    args.assign(store.arity(wrappers_[i]), store.arg(folded, end));
    args.back() = literal;
    literal = store.make(store.symbol(wrappers_[i]), args);
  }
  return literal;
}

Goal body_under_laws(Syntax& syntax, const Goal& body, bool keep_repeats) {
  if (syntax.store.laws() == nullptr) return body;
  Normalizer normalizer(syntax.store, syntax.budget);
  // Reading m:(V, a) apart uncovers a variable.
  Goal apart = normalizer.goal(body, keep_repeats).written;
  for (TermId& literal : apart) {
    if (syntax.is_unbound(under_wrappers(syntax, literal))) literal = with_calls(syntax, literal);
  }
  return normalizer.goal(apart, keep_repeats).written;
}

}  // namespace generalize
