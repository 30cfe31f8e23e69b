// each_lcg/4 and each_msg/4. Term references don't outlast an answer, so each redo reads the goals
// again; only the enumeration's positions and the budget used so far are kept.
#include <memory>

#include "algorithms/each_optimum.h"
#include "base/exception_state.h"
#include "swi/convert/goal_reader.h"
#include "swi/convert/outputs.h"
#include "swi/predicates/guard.h"

namespace generalize::swi {
namespace {

struct Enumeration {
  EachOptimum optima;
  Usage used;
  std::shared_ptr<Statistics> counted;
  bool is_over = false;
};

bool unify_next(Enumeration& enumeration, Measure measure, term_t args) {
  const Indicator predicate{measure == Measure::kSize ? "each_lcg" : "each_msg", 4};
  enumeration.is_over = true;
  return run_predicate(
      predicate, Family::kGeneralize, args + 3,
      [&](Call& call) {
        call.options.criteria.measure = measure;
        call.resume(enumeration.used);
        const Problem problem = read_problem(call, args, args + 1);
        const std::optional<Solution> solution = enumeration.optima.next(problem, call.budget);
        if (!solution) return false;
        const bool unified = unify_solution(call, problem, *solution, args + 2);
        enumeration.used = call.budget.usage();
        enumeration.counted = call.statistics;
        enumeration.is_over = false;
        return unified;
      },
      enumeration.counted);
}

template <Measure kMeasure>
foreign_t each_optimum(term_t args, int /*arity*/, control_t control) {
  allocate_exception_state();
  const int reason = PL_foreign_control(control);
  std::unique_ptr<Enumeration> enumeration(
      reason == PL_FIRST_CALL ? new (std::nothrow) Enumeration
                              : static_cast<Enumeration*>(PL_foreign_context_address(control)));
  if (reason == PL_PRUNED) return TRUE;
  if (!enumeration) return PL_resource_error("memory");
  for (;;) {
    // A bound output may refuse an answer after part of it is unified.
    const fid_t frame = PL_open_foreign_frame();
    if (frame == 0) return FALSE;
    if (unify_next(*enumeration, kMeasure, args)) {
      PL_close_foreign_frame(frame);
      PL_retry_address(enumeration.release());
    }
    PL_discard_foreign_frame(frame);
    if (enumeration->is_over || PL_exception(nullptr) != 0) return FALSE;
  }
}

// PREDICATE_NONDET differs between versions of SWI-Prolog.
bool define(const char* name, foreign_t (*function)(term_t, int, control_t)) noexcept {
  return PL_register_foreign_in_module(PROLOG_MODULE, name, 4,
                                       reinterpret_cast<pl_function_t>(function),
                                       PL_FA_VARARGS | PL_FA_NONDETERMINISTIC);
}

[[maybe_unused]] const bool kDefined = define("core_each_lcg", each_optimum<Measure::kSize>) &&
                                       define("core_each_msg", each_optimum<Measure::kTau>);

}  // namespace
}  // namespace generalize::swi
