// No method knows of clauses. The heads are a forced tuple, and each literal is folded into one
// whose symbol stands for its sign, modules and predicate.
#include "algorithms/clauses/clause_pairing.h"

#include <cassert>

#include "algorithms/clauses/meaning/control.h"
#include "algorithms/clauses/meaning/literal_kinds.h"
#include "terms/normal_form.h"

namespace generalize {
namespace {

Goal literals_under_laws(Syntax& syntax, Clause clause, bool ordered) {
  if (syntax.store.laws() == nullptr) return with_head(clause);
  Normalizer normalizer(syntax.store, syntax.budget);
  // Reading m:(V, a) apart uncovers a variable.
  clause.body = normalizer.goal(clause.body, ordered).written;
  for (TermId& literal : clause.body) {
    if (syntax.store.is_variable(under_wrappers(syntax, literal)))
      literal = with_calls(syntax, literal);
  }
  clause.body = normalizer.goal(clause.body, ordered).written;
  return with_head(clause);
}

}  // namespace

std::optional<PairedClauses> pair_clauses(Syntax& syntax, const Array<Clause>& clauses,
                                          ListRequest request) {
  Array<Goal> literals;
  for (const Clause& clause : clauses)
    literals.push_back(literals_under_laws(syntax, clause, request.criteria.ordered));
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
