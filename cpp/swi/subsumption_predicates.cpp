// The predicates that ask whether one goal, clause or term is more general than another.
#include "algorithms/subsumption.h"
#include "swi/clause_reader.h"
#include "swi/direct_subsumption.h"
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

bool subsume_goals(Call& call, term_t general, term_t specific) {
  const Problem goals = read_problem(call, general, specific);
  Matcher matcher(call.store, goals.criteria, call.budget);
  return subsume(goals.left, goals.right, goals.criteria, matcher, call.budget) &&
         unify_substitution(call, goals.left, matcher);
}

bool subsume_clauses(Call& call, term_t first, term_t second) {
  auto [general, specific] = read_clauses(call, first, second);
  const Goal listed = call.options.outputs.empty() ? Goal{} : with_head(general);
  if (const std::optional<Matcher> matcher = subsume_clause(call, general, specific)) {
    return unify_substitution(call, listed, *matcher);
  }
  // The lgg of (a;b) and (c;b) is written (call(V);b), and must subsume both.
  if (!strip_inner_calls(call, general.body)) return false;
  strip_inner_calls(call, specific.body);
  const std::optional<Matcher> matcher = subsume_clause(call, general, specific);
  return matcher && unify_substitution(call, listed, *matcher);
}

bool subsumes(Indicator predicate, Family family, Operands operands, const PlTermv& args) {
  const term_t general = args[0].C_;
  const term_t specific = args[1].C_;
  // Without options, an easy question is answered before a call is even set up.
  const bool has_options = !PL_get_nil(args[2].C_);
  Verdict verdict =
      has_options ? Verdict::kUndecided : direct_subsumption(operands, general, specific);
  if (verdict != Verdict::kUndecided) return verdict == Verdict::kSolved;
  return run_predicate(predicate, family, args[2].C_, [&](Call& call) {
    const Options& options = call.options;
    if (has_options && options.outputs.empty() && !options.limits.steps && !call.budget.stopped() &&
        !options.criteria.injective && options.criteria.relation == Relation::kSubstitution) {
      verdict = direct_subsumption(operands, general, specific);
      if (verdict != Verdict::kUndecided) return verdict == Verdict::kSolved;
    }
    return (operands == Operands::kGoals ? subsume_goals : subsume_clauses)(call, general,
                                                                            specific);
  });
}

}  // namespace

PREDICATE(core_generalizes, 3) {
  return subsumes({"generalizes", 3}, Family::kGeneralizes, Operands::kGoals, PL_av);
}

PREDICATE(core_theta_subsumes, 3) {
  return subsumes({"theta_subsumes", 3}, Family::kSubsumes, Operands::kClauses, PL_av);
}

}  // namespace generalize::swi
