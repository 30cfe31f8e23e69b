// The predicates on a list of goals.
#include "algorithms/goal_lists.h"
#include "swi/convert/goal_reader.h"
#include "swi/convert/list_reader.h"
#include "swi/convert/outputs.h"
#include "swi/predicates/guard.h"

namespace generalize::swi {
namespace {

bool generalize_list(Indicator predicate, Measure measure, const PlTermv& args) {
  return run_predicate(predicate, Family::kManyGoals, args[2].C_, [&](Call& call) {
    call.options.criteria.measure = measure;
    Array<Goal> goals = read_some<Goal>(call, args[0].C_, "goals", read_goal);
    const ManyAnswer answer =
        generalize_all(call.store, goals, list_request(call, goals.size()), call.budget).value();
    TermWriter writer(call);
    const term_t literals = writer.list(answer.general.literals);
    return unify_list_outputs(call, writer, goals, answer) && PL_unify(args[1].C_, literals);
  });
}

}  // namespace

PREDICATE(core_lcg_list, 3) { return generalize_list({"lcg_list", 3}, Measure::kSize, PL_av); }

PREDICATE(core_msg_list, 3) { return generalize_list({"msg_list", 3}, Measure::kTau, PL_av); }

}  // namespace generalize::swi
