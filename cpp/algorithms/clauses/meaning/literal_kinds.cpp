#include "algorithms/clauses/meaning/literal_kinds.h"

#include "algorithms/clauses/meaning/control.h"

namespace generalize {
namespace {

// No term or symbol has these numbers.
constexpr uint32_t kNegated = UINT32_MAX;
constexpr uint32_t kUnknownModule = UINT32_MAX - 1;

}  // namespace

TermId LiteralKinds::unwrap(TermId literal) {
  wrappers_.clear();
  for (; is_wrapper(syntax_, literal);
       literal = syntax_.store.arg(literal, syntax_.store.arity(literal) - 1)) {
    syntax_.budget.poll(64);
    wrappers_.push_back(literal);
  }
  return literal;
}

uint32_t LiteralKinds::kind(TermId literal) {
  const TermStore& store = syntax_.store;
  syntax_.budget.poll();
  uint32_t kind = kinds_(pair_key(kNoTerm, store.symbol(unwrap(literal))));
  for (const TermId wrapper : wrappers_) {
    const TermId first = store.arg(wrapper, 0);
    const uint32_t module = store.is_ground(first) ? first : kUnknownModule;
    kind = kinds_(pair_key(kind, store.arity(wrapper) == 1 ? kNegated : module));
  }
  return kind;
}

TermId LiteralKinds::fold(TermId literal) {
  if (!is_wrapper(syntax_, literal)) return literal;
  TermStore& store = syntax_.store;
  const auto [symbol, is_new] = symbols_.insert(kind(literal), 0);
  if (is_new) *symbol = syntax_.new_symbol();
  const TermId inner = unwrap(literal);
  // Each wrapper counts 1 in τ, as this constant does.
  const TermId padding = syntax_.make(Word::kTrue, {});
  std::vector<TermId> args;
  for (uint32_t i = 0; i < store.arity(inner); ++i) args.push_back(store.arg(inner, i));
  for (const TermId wrapper : wrappers_) {
    if (store.arity(wrapper) == 2) args.push_back(store.arg(wrapper, 0));
    args.push_back(padding);
  }
  return store.make(*symbol, args);
}

TermId LiteralKinds::unfold(TermId folded, TermId original) {
  if (!is_wrapper(syntax_, original)) return folded;
  TermStore& store = syntax_.store;
  const TermId inner = unwrap(original);
  std::vector<TermId> args;
  for (uint32_t i = 0; i < store.arity(inner); ++i) args.push_back(store.arg(folded, i));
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

}  // namespace generalize
