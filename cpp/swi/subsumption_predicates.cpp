// The predicates that ask whether one goal, clause or term is more general than another.
#include "algorithms/subsumption.h"
#include "swi/clause_reader.h"
#include "swi/goal_reader.h"
#include "swi/outputs.h"

namespace generalize::swi {
namespace {

// `general` holds the terms whose variables the substitution lists.
bool unify_substitution(Call& call, const Goal& general, const Matcher& matcher) {
  if (call.options.outputs.empty()) return true;
  Generalization result;
  result.variables = variables_of(call.store, general, call.budget);
  result.images.emplace_back();
  for (const TermId variable : result.variables)
    result.images[0].push_back(matcher.image(variable));
  TermWriter writer(call);
  return unify_outputs(call, writer, {}, result);
}

std::optional<Matcher> subsume_clause(Call& call, const Clause& general, const Clause& specific) {
  Matcher matcher(call.store, {}, call.budget);
  if (!matcher.match(general.head, specific.head) ||
      !subsume(general.body, specific.body, {}, matcher, call.budget)) {
    return std::nullopt;
  }
  return matcher;
}

}  // namespace

PREDICATE(core_generalizes, 3) {
  return run_predicate({"generalizes", 3}, Family::kGeneralizes, A3.C_, [&](Call& call) {
    const Problem goals = read_problem(call, A1.C_, A2.C_);
    Matcher matcher(call.store, goals.criteria, call.budget);
    return subsume(goals.left, goals.right, goals.criteria, matcher, call.budget) &&
           unify_substitution(call, goals.left, matcher);
  });
}

PREDICATE(core_theta_subsumes, 3) {
  return run_predicate({"theta_subsumes", 3}, Family::kSubsumes, A3.C_, [&](Call& call) {
    auto [general, specific] = read_clauses(call, A1.C_, A2.C_);
    const Goal listed = call.options.outputs.empty() ? Goal{} : with_head(general);
    if (const std::optional<Matcher> matcher = subsume_clause(call, general, specific)) {
      return unify_substitution(call, listed, *matcher);
    }
    // The lgg of (a;b) and (c;b) is written (call(V);b), and must subsume both.
    if (!strip_inner_calls(call, general.body)) return false;
    strip_inner_calls(call, specific.body);
    const std::optional<Matcher> matcher = subsume_clause(call, general, specific);
    return matcher && unify_substitution(call, listed, *matcher);
  });
}

}  // namespace generalize::swi
