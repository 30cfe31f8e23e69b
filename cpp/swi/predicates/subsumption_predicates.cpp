// The predicates that ask whether one goal or clause is more general than another.
#include "algorithms/clauses/subsumption.h"
#include "swi/convert/clause_reader.h"
#include "swi/convert/goal_reader.h"
#include "swi/convert/handle_ballast.h"
#include "swi/convert/outputs.h"
#include "swi/convert/prepared_goal.h"
#include "swi/predicates/direct_subsumption.h"

namespace generalize::swi {
namespace {

// The variables that the substitution lists, if it is wanted.
std::vector<TermId> listed_variables(Call& call, const Goal& general) {
  return call.options.outputs.empty() ? Goal{} : variables_of(call.store, general, call.budget);
}

Subsumed subsume_read(Call& call, const Goal& general, const Goal& specific,
                      std::optional<TermPair> heads, const std::vector<TermId>& variables) {
  Matcher matcher(call.store, call.options.criteria.matching(), call.budget);
  if ((heads && !matcher.match(heads->left, heads->right)) ||
      !subsume(general, specific, call.options.criteria, matcher, call.budget)) {
    return {};
  }
  Subsumed answer{true, {}};
  for (const TermId variable : variables) answer.images.push_back(matcher.image(variable));
  return answer;
}

bool unify_answer(Call& call, const std::vector<TermId>& variables, const Subsumed& answer) {
  if (!answer.holds || call.options.outputs.empty()) return answer.holds;
  Generalization result;
  result.variables = variables;
  result.images = {answer.images};
  TermWriter writer(call);
  return unify_outputs(call, writer, {}, result);
}

bool subsume_goals(Call& call, term_t first, term_t second) {
  Goal general;
  Goal specific;
  TermId handle = kNoTerm;
  {
    TermReader reader(call);
    general = read_goal(reader, first);
    if (PL_is_functor(second, handle_functor())) handle = reader.read(second);
    if (handle == kNoTerm || !is_handle(call, handle)) {
      handle = kNoTerm;
      specific = read_goal(reader, second);
    }
  }
  const std::vector<TermId> variables = listed_variables(call, general);
  if (handle != kNoTerm) {
    if (const auto answer = subsume_prepared(call, general, handle, {}, variables)) {
      return unify_answer(call, variables, *answer);
    }
    specific = literals_of_handle(call, handle);
    drop_repeats(call, specific);
  }
  return unify_answer(call, variables, subsume_read(call, general, specific, {}, variables));
}

bool subsume_clauses(Call& call, term_t first, term_t second) {
  const auto [general, clause] = [&] {
    TermReader reader(call);
    return std::pair<Clause, TermId>{read_clause(reader, first), reader.read(second)};
  }();
  const TermPair heads{general.head, head_of(call, clause, second)};
  const std::vector<TermId> variables = listed_variables(call, with_head(general));
  std::optional<Subsumed> answer;
  if (heads.right != clause && is_handle(call, call.store.arg(clause, 1))) {
    answer = subsume_prepared(call, general.body, call.store.arg(clause, 1), heads, variables);
  }
  if (!answer) answer = subsume_read(call, general.body, body_of(call, clause), heads, variables);

  // The lgg of (a;b) and (c;b) is written (call(V);b), and must subsume both.
  if (Goal stripped = general.body; !answer->holds && strip_inner_calls(call, stripped)) {
    Goal specific = body_of(call, clause);
    strip_inner_calls(call, specific);
    answer = subsume_read(call, stripped, specific, heads, variables);
  }
  return unify_answer(call, variables, *answer);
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

PREDICATE(core_prepare_goal, 2) {
  return run_predicate({"prepare_goal", 2}, Family::kNone, 0, [&](Call& call) {
    HandleBallast::collect_if_due();
    call.options.criteria.ordered = true;
    const Goal literals = [&] {
      TermReader reader(call);
      return read_goal(reader, A1.C_);
    }();
    return PL_unify(A2.C_, make_handle(call, literals));
  });
}

PREDICATE(core_generalizes, 3) {
  return subsumes({"generalizes", 3}, Family::kGeneralizes, Operands::kGoals, PL_av);
}

PREDICATE(core_theta_subsumes, 3) {
  return subsumes({"theta_subsumes", 3}, Family::kSubsumes, Operands::kClauses, PL_av);
}

}  // namespace generalize::swi
