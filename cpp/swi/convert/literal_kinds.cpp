#include "swi/convert/literal_kinds.h"

#include <algorithm>

namespace generalize::swi {
namespace {

// No term or symbol has these numbers.
constexpr uint32_t kNegated = UINT32_MAX;
constexpr uint32_t kUnknownModule = UINT32_MAX - 1;

constexpr size_t kBytesPerWrapper = 64;

}  // namespace

const ClauseNames& clause_names() {
  static const ClauseNames made{functor_named("\\+", 1),
                                functor_named(":", 2),
                                functor_named("call", 1),
                                PL_new_functor(ATOM_dot, 2),
                                {functor_named(";", 2), functor_named("|", 2),
                                 functor_named("->", 2), functor_named("*->", 2)},
                                {functor_named("-->", 2), functor_named("=>", 2),
                                 functor_named(":-", 1), functor_named("?-", 1)}};
  return made;
}

bool is_clause_syntax(functor_t functor) {
  const ClauseNames& known = clause_names();
  const auto is_among = [&](const auto& functors) {
    return std::find(std::begin(functors), std::end(functors), functor) != std::end(functors);
  };
  const functor_t single[] = {known.negation, known.colon, known.list, names().comma, names().neck};
  return is_among(single) || is_among(known.branches) || is_among(known.other_rules);
}

bool is_conjunction(const Call& call, TermId term) {
  return call.symbols.has_functor(call.store, term, names().comma) ||
         call.symbols.is_atom(call.store, term, names().true_);
}

bool is_wrapper(const Call& call, TermId term) {
  const uint32_t arity = call.store.arity(term);
  return (arity == 1 && call.symbols.has_functor(call.store, term, clause_names().negation)) ||
         (arity == 2 && call.symbols.has_functor(call.store, term, clause_names().colon));
}

TermId under_wrappers(Call& call, TermId literal) {
  for (; is_wrapper(call, literal); call.budget.poll()) {
    literal = call.store.arg(literal, call.store.arity(literal) - 1);
  }
  return literal;
}

TermId LiteralKinds::unwrap(TermId literal) {
  wrappers_.clear();
  for (; is_wrapper(call_, literal);
       literal = call_.store.arg(literal, call_.store.arity(literal) - 1)) {
    call_.budget.poll(64);
    wrappers_.push_back(literal);
  }
  return literal;
}

uint32_t LiteralKinds::kind(TermId literal) {
  const TermStore& store = call_.store;
  call_.budget.poll();
  uint32_t kind = kinds_(pair_key(kNoTerm, store.symbol(unwrap(literal))));
  const uint32_t known = kinds_.size();
  for (const TermId wrapper : wrappers_) {
    const TermId first = store.arg(wrapper, 0);
    const uint32_t module = store.is_ground(first) ? first : kUnknownModule;
    kind = kinds_(pair_key(kind, store.arity(wrapper) == 1 ? kNegated : module));
  }
  lease_.grow((kinds_.size() - known) * kBytesPerWrapper);
  return kind;
}

TermId LiteralKinds::fold(TermId literal) {
  if (!is_wrapper(call_, literal)) return literal;
  TermStore& store = call_.store;
  const auto [symbol, is_new] = symbols_.insert(kind(literal), 0);
  if (is_new) *symbol = call_.symbols.add({Meaning::Kind::kCompound, clause_names().call});
  const TermId inner = unwrap(literal);
  lease_.grow(bytes_for(wrappers_.size() + store.arity(inner), kBytesPerWrapper));
  // Each wrapper counts 1 in τ, as this constant does.
  const TermId padding = call_.symbols.atom(store, names().true_);
  std::vector<TermId> args;
  for (uint32_t i = 0; i < store.arity(inner); ++i) args.push_back(store.arg(inner, i));
  for (const TermId wrapper : wrappers_) {
    if (store.arity(wrapper) == 2) args.push_back(store.arg(wrapper, 0));
    args.push_back(padding);
  }
  return store.make(*symbol, args);
}

TermId LiteralKinds::unfold(TermId folded, TermId original) {
  if (!is_wrapper(call_, original)) return folded;
  TermStore& store = call_.store;
  const TermId inner = unwrap(original);
  std::vector<TermId> args;
  for (uint32_t i = 0; i < store.arity(inner); ++i) args.push_back(store.arg(folded, i));
  TermId literal = store.make(store.symbol(inner), args);
  uint32_t end = store.arity(folded);
  for (size_t i = wrappers_.size(); i-- > 0;) {
    call_.budget.poll(64);
    end -= store.arity(wrappers_[i]);
    args.assign(store.arity(wrappers_[i]), store.arg(folded, end));
    args.back() = literal;
    literal = store.make(store.symbol(wrappers_[i]), args);
  }
  return literal;
}

}  // namespace generalize::swi
