// No method knows of clauses. The heads are a forced tuple, and each literal is folded into one
// whose symbol stands for its sign, modules and predicate.
#include "algorithms/clauses/clause_pairing.h"

#include <cassert>

#include "algorithms/clauses/meaning/control.h"
#include "algorithms/clauses/meaning/literal_kinds.h"

namespace generalize {

std::optional<PairedClauses> pair_clauses(Syntax& syntax, const Array<Clause>& clauses,
                                          ListRequest request) {
  Unleased<Goal> literals;
  for (const Clause& clause : clauses)
    literals.push_back(
        with_head({clause.head, body_under_laws(syntax, clause.body, request.criteria.ordered)}));
  LiteralKinds kinds(syntax);
  Array<Goal> folded = literals;
  for (Goal& goal : folded) {
    for (TermId& literal : goal) literal = kinds.fold(literal);
  }
  const bool has_folded = folded != literals;
  request.has_heads = true;
  std::optional<ManyAnswer> answer = generalize_all(syntax.store, folded, request, syntax.budget);
  if (!answer) return std::nullopt;
  const uint32_t first = answer->support[0];
  assert(folded[first].size() == literals[first].size());
  if (has_folded) {
    Generalization& general = answer->general;
    for (size_t i = 0; i < general.literals.size(); ++i)
      general.literals[i] =
          kinds.unfold(general.literals[i], literals[first][general.partners[0][i]]);
    // Folding moves a module behind the arguments, and so its variable too.
    relist_variables(syntax.store, general, syntax.budget);
  }
  return PairedClauses{std::move(literals), std::move(*answer)};
}

}  // namespace generalize
