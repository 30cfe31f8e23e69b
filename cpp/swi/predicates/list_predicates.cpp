// The predicates on a list of goals.
#include "algorithms/many_goals/many_goals.h"
#include "swi/convert/goal_reader.h"
#include "swi/convert/list_reader.h"
#include "swi/convert/outputs.h"
#include "swi/predicates/guard.h"

namespace generalize::swi {
namespace {

bool generalize_list(Indicator predicate, Measure measure, const PlTermv& args) {
  return run_predicate(predicate, Family::kManyGoals, args[2].C_, [&](Call& call) {
    call.options.criteria.measure = measure;
    const Array<Goal> goals = read_some<Goal>(call, args[0].C_, "goals", read_goal);
    const Generalization result = generalize_all(call.store, goals, call.options.criteria,
                                                 call.options.keep_shared, call.budget);
    Array<const Goal*> sides;
    sides.reserve(goals.size());
    for (const Goal& goal : goals) sides.push_back(&goal);
    TermWriter writer(call);
    const term_t literals = writer.list(result.literals);
    return unify_outputs(call, writer, sides, result, PairingStyle::kLists) &&
           PL_unify(args[1].C_, literals);
  });
}

}  // namespace

PREDICATE(core_lcg_list, 3) { return generalize_list({"lcg_list", 3}, Measure::kSize, PL_av); }

PREDICATE(core_msg_list, 3) { return generalize_list({"msg_list", 3}, Measure::kTau, PL_av); }

}  // namespace generalize::swi
