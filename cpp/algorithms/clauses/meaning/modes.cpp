#include "algorithms/clauses/meaning/modes.h"

#include <cassert>

#include "terms/fold.h"

namespace generalize {

bool is_role(Word word) {
  return word == Word::kInput || word == Word::kOutput || word == Word::kConstant ||
         word == Word::kConstantOutput;
}

Mode::Mode(Syntax& syntax, TermId atom, uint64_t most) : recall(most), lease_(syntax.budget) {
  TermStore& store = syntax.store;
  assert(store.is_ground(atom));
  // A subterm that the mode holds twice stands for two places, so the walk remembers nothing.
  const auto known = [&](TermId term) -> std::optional<TermId> {
    syntax.budget.poll(32);
    Word role = syntax.word(term);
    if (!is_role(role)) return std::nullopt;
    TermId type = store.arg(term, 0);
    if (role == Word::kOutput && syntax.is(type, Word::kConstant)) {
      role = Word::kConstantOutput;
      type = store.arg(type, 0);
    }
    lease_.grow(2 * sizeof(ModePlace));
    places.push_back({role, type, store.new_variable()});
    return places.back().variable;
  };
  pattern = Fold<TermId, TermId>().expand(store, atom, known, [&](TermId term, const TermId* args) {
    return store.make(store.symbol(term), args, store.arity(term));
  });
}

bool Mode::fits(const Syntax& syntax, TermId literal, Goal& terms) const {
  const TermStore& store = syntax.store;
  syntax.budget.poll(4);
  if (store.arity(pattern) != store.arity(literal)) return false;
  // A negation has two spellings.
  TermId inner = pattern;
  const auto has_same_wrapper = [&] {
    if (syntax.is(inner, Word::kNot)) return syntax.is(literal, Word::kNot);
    return syntax.is(inner, Word::kModule) && syntax.is(literal, Word::kModule) &&
           store.arg(inner, 0) == store.arg(literal, 0) && store.is_ground(store.arg(inner, 0));
  };
  for (; has_same_wrapper(); syntax.budget.poll()) {
    inner = store.arg(inner, store.arity(inner) - 1);
    literal = store.arg(literal, store.arity(literal) - 1);
  }
  if (inner == pattern && !store.same_functor(pattern, literal)) return false;
  terms.clear();
  Unleased<TermPair> pending{{inner, literal}};
  while (!pending.empty()) {
    syntax.budget.poll();
    const auto [shape, term] = pending.back();
    pending.pop_back();
    if (store.is_variable(shape)) {
      terms.push_back(term);
    } else if (store.is_ground(shape) ? shape != term : !store.same_functor(shape, term)) {
      return false;
    } else if (!store.is_ground(shape)) {
      for (uint32_t i = store.arity(shape); i-- > 0;)
        pending.push_back({store.arg(shape, i), store.arg(term, i)});
    }
  }
  return true;
}

TermId Mode::fill(Syntax& syntax, const Goal& terms) const {
  assert(terms.size() == places.size());
  TermStore& store = syntax.store;
  size_t next = 0;
  const auto known = [&](TermId shape) -> std::optional<TermId> {
    syntax.budget.poll();
    if (store.is_variable(shape)) return terms[next++];
    if (store.is_ground(shape)) return shape;
    return std::nullopt;
  };
  return Fold<TermId, TermId>().run(store, pattern, known, [&](TermId shape, const TermId* args) {
    return store.make(store.symbol(shape), args, store.arity(shape));
  });
}

const Mode* Modes::head_mode(const Syntax& syntax, TermId literal, Goal& terms) const {
  for (const Mode& mode : head) {
    if (mode.fits(syntax, literal, terms)) return &mode;
  }
  return nullptr;
}

InputCheck::InputCheck(const Syntax& syntax, const Modes& modes, TermId head)
    : syntax_(syntax), modes_(modes), bound_(syntax.store, syntax.budget) {
  const Mode* mode = modes.head_mode(syntax, head, terms_);
  if (mode == nullptr) {
    bound_.bind(head);
    return;
  }
  for (size_t i = 0; i < terms_.size(); ++i) {
    if (mode->places[i].role != Word::kOutput) bound_.bind(terms_[i]);
  }
}

bool InputCheck::has_inputs(TermId literal) {
  bool fits_some = false;
  for (const Mode& mode : modes_.body) {
    if (!mode.fits(syntax_, literal, terms_)) continue;
    fits_some = true;
    size_t i = 0;
    while (i < terms_.size() &&
           (mode.places[i].role != Word::kInput || bound_.unbound(terms_[i]).empty()))
      ++i;
    if (i == terms_.size()) return true;
  }
  return !fits_some;
}

void InputCheck::run(TermId literal) {
  for (; syntax_.is(literal, Word::kModule); syntax_.budget.poll())
    literal = syntax_.store.arg(literal, 1);
  if (!syntax_.is(literal, Word::kNot)) bound_.bind(literal);
}

}  // namespace generalize
