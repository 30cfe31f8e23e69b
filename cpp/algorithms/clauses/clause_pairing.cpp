// No method knows of clauses. The heads are a forced pair, and each literal is folded into one
// whose symbol stands for its sign, modules and predicate.
#include "algorithms/clauses/clause_pairing.h"

#include <cassert>

#include "algorithms/clauses/meaning/control.h"
#include "algorithms/clauses/meaning/literal_kinds.h"
#include "algorithms/solve.h"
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

std::optional<PairedClauses> pair_clauses(Syntax& syntax, const Clause& left, const Clause& right,
                                          const Criteria& criteria, bool keep_shared) {
  TermStore& store = syntax.store;
  Budget& budget = syntax.budget;
  PairedClauses paired{{literals_under_laws(syntax, left, criteria.ordered),
                        literals_under_laws(syntax, right, criteria.ordered)},
                       {}};
  LiteralKinds kinds(syntax);
  Problem problem(store, paired.literals[0], paired.literals[1], criteria);
  for (TermId& literal : problem.left) literal = kinds.fold(literal);
  for (TermId& literal : problem.right) literal = kinds.fold(literal);
  const bool has_folded = problem.left != paired.literals[0];
  problem.forced = {{0, 0}};
  normalize(store, problem, budget);
  assert(problem.left.size() == paired.literals[0].size());
  assert(problem.right.size() == paired.literals[1].size());

  const std::optional<Solution> solution = solve(problem, budget);
  if (!solution) return std::nullopt;
  Generalization& general = paired.general;
  general = build_generalization(store, problem, *solution, keep_shared, budget);
  if (!has_folded) return paired;
  for (size_t i = 0; i < general.literals.size(); ++i) {
    const TermId original = paired.literals[0][general.partners[0][i]];
    general.literals[i] = kinds.unfold(general.literals[i], original);
  }
  // Folding moves a module behind the arguments, and so its variable too.
  relist_variables(store, general, budget);
  return paired;
}

}  // namespace generalize
