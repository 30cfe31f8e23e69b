// Two literals of clauses pair only when their signs, modules and predicates agree: their kind.
#pragma once

#include "swi/call/call.h"

namespace generalize::swi {

// The functors of clauses and of their control constructs.
struct ClauseNames {
  functor_t negation;
  functor_t colon;
  functor_t call;
  functor_t list;
  functor_t branches[4];     // ;  |  ->  *->
  functor_t other_rules[4];  // what looks like a clause, and is none
};
const ClauseNames& clause_names();

// Whether the readers of goals or clauses give the functor a meaning.
bool is_clause_syntax(functor_t functor);

// Whether the term is (A, B) or true, which a body loses when it is flattened.
bool is_conjunction(const Call& call, TermId term);

// Whether the term is \+ Goal or Module:Goal. Goal is its last argument.
bool is_wrapper(const Call& call, TermId term);
TermId under_wrappers(Call& call, TermId literal);

class LiteralKinds {
 public:
  explicit LiteralKinds(Call& call) : call_(call), lease_(call.budget) {}

  uint32_t kind(TermId literal);

  // The literal as a flat one of the same τ, whose symbol stands for its kind: so no method needs
  // to know of wrappers. It can't be written.
  TermId fold(TermId literal);
  // Gives a generalization of fold(original) the wrappers of `original`.
  TermId unfold(TermId folded, TermId original);

 private:
  TermId unwrap(TermId literal);

  Call& call_;
  Lease lease_;
  Numbering kinds_;
  FlatMap<Symbol> symbols_;
  std::vector<TermId> wrappers_;  // of the last literal unwrapped, outermost first
};

}  // namespace generalize::swi
