// The predicates on two goals or two literals.
#include "algorithms/single_terms/literal_operators.h"
#include "algorithms/solve.h"
#include "swi/convert/goal_reader.h"
#include "swi/convert/outputs.h"
#include "swi/predicates/guard.h"

namespace generalize::swi {
namespace {

bool generalize_goals(Indicator predicate, Measure measure, const PlTermv& args) {
  return run_predicate(predicate, Family::kGeneralize, args[3].C_, [&](Call& call) {
    call.options.criteria.measure = measure;
    const Problem problem = read_problem(call, args[0].C_, args[1].C_);
    return unify_solution(call, problem, solve(problem, call.budget).value(), args[2].C_);
  });
}

}  // namespace

PREDICATE(core_lcg, 4) { return generalize_goals({"lcg", 4}, Measure::kSize, PL_av); }

PREDICATE(core_msg, 4) { return generalize_goals({"msg", 4}, Measure::kTau, PL_av); }

PREDICATE(core_goal_tau, 2) {
  return run_predicate({"goal_tau", 2}, Family::kNone, 0, [&](Call& call) {
    const Value tau = [&] {
      TermReader reader(call);
      return call.store.tau(read_goal(reader, A1.C_));
    }();
    return unify_integer(A2.C_, checked(tau));
  });
}

PREDICATE(core_literal_au, 4) {
  return run_predicate({"literal_au", 4}, Family::kNone, 0, [&](Call& call) {
    const auto op = static_cast<LiteralOperator>(
        read_choice(A1.C_, "operator", {"shallow", "renaming", "deep"}));
    const TermPair literals = [&] {
      TermReader reader(call);
      return TermPair{read_literal(reader, A2.C_), read_literal(reader, A3.C_)};
    }();
    const std::optional<TermId> general = apply_operator(call.store, op, literals, call.budget);
    return general && PL_unify(A4.C_, TermWriter(call).term(*general));
  });
}

}  // namespace generalize::swi
