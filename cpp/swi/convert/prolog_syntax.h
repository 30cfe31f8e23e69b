// Tells the core which of a call's symbols have a meaning in Prolog's clauses.
#pragma once

#include <optional>

#include "algorithms/clauses/meaning/syntax.h"
#include "swi/call/call.h"

namespace generalize::swi {

// It costs nothing to make.
class PrologSyntax final : public Syntax {
 public:
  explicit PrologSyntax(Call& call) : Syntax(call.store, call.budget), symbols_(call.symbols) {}

  Symbol new_symbol() override;
  // These call Prolog: so not while a TermReader lives.
  bool may_compute(Symbol predicate) override;
  Conduct conduct(TermId goal) override;
  bool grounds(TermId goal) override;

 private:
  using Answers = FlatMap<std::optional<int>>;  // by predicate

  std::optional<int> ask(const char* question, TermId goal, Answers& answers);
  void write_outline(term_t ref, TermId goal);
  Word word_of(Symbol symbol) const override;
  Symbol symbol_of(Word word) override;

  Symbols& symbols_;
  Answers conducts_;
  Answers groundings_;
};

// Whether the readers of goals or clauses give the functor a meaning.
bool is_clause_syntax(functor_t functor);

}  // namespace generalize::swi
