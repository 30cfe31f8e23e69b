// Tells the core which of a call's symbols have a meaning in Prolog's clauses.
#pragma once

#include "algorithms/clauses/meaning/syntax.h"
#include "swi/call/call.h"

namespace generalize::swi {

// It holds no state, and costs nothing to make.
class PrologSyntax final : public Syntax {
 public:
  explicit PrologSyntax(Call& call) : Syntax(call.store, call.budget), symbols_(call.symbols) {}

  Symbol new_symbol() override;
  // It calls Prolog: so not while a TermReader lives.
  bool may_compute(Symbol predicate) override;

 private:
  Word word_of(Symbol symbol) const override;
  Symbol symbol_of(Word word) override;

  Symbols& symbols_;
};

// Whether the readers of goals or clauses give the functor a meaning.
bool is_clause_syntax(functor_t functor);

}  // namespace generalize::swi
