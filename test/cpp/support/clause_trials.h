// Clauses with signs, modules and control constructs, and the checks on all that takes them.
#pragma once

#include <string>

#include "algorithms/clauses/meaning/syntax.h"
#include "support/goals.h"
#include "terms/clause.h"

namespace generalize::testing {

// The words by names that Terms can parse: true, and, or, if, not, mod, call, cut, eq, var, neck,
// and in, out and const for modes. Only `gt` computes.
class NamedSyntax final : public Syntax {
 public:
  NamedSyntax(Terms& terms, Budget& allowance);

  Symbol new_symbol() override;
  bool may_compute(Symbol predicate) override { return predicate == computing_; }
  Conduct conduct(TermId goal) override;
  bool grounds(TermId goal) override;

 private:
  Word word_of(Symbol symbol) const override;
  Symbol symbol_of(Word word) override { return symbols_.at(word); }

  Terms& terms_;
  std::map<Word, Symbol> symbols_;
  Symbol computing_;
};

// Reads "h(X), p(X), not(q(X))", with the head first.
Clause clause_of(Terms& terms, const std::string& text);

// Draws two clauses from the seed, and runs lgg, reduction, pairing by `criteria` and the moded
// lgg on them. Empty if each answer has the properties of its definition; otherwise the fault.
std::string clauses_fault(uint64_t seed, const Criteria& criteria);

}  // namespace generalize::testing
