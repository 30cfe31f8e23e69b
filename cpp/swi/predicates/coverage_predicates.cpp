// coverage/5 and armg/5, each with the module of its clause first, and what their rules call.
#include "algorithms/clauses/meaning/control.h"
#include "algorithms/learning/armg.h"
#include "base/containers/polled.h"
#include "swi/convert/prolog_syntax.h"
#include "swi/convert/term_writer.h"
#include "swi/predicates/guard.h"
#include "swi/queries/fact_cursor.h"
#include "swi/queries/trial.h"

namespace generalize::swi {
namespace {

// core_fact(?Literal): Literal is among the facts of the trial that is running.
foreign_t look_up_fact(term_t literal, control_t control) {
  const int reason = PL_foreign_control(control);
  std::unique_ptr<FactCursor> kept(
      reason == PL_FIRST_CALL ? nullptr
                              : static_cast<FactCursor*>(PL_foreign_context_address(control)));
  if (reason == PL_PRUNED) return TRUE;
  Trial* const trial = Trial::innermost();
  const auto advance = [&] {
    if (kept) return kept->next(literal);
    FactCursor cursor(trial->bridge(), literal);
    const bool is_found = cursor.next(literal);
    if (!cursor.is_at_end()) kept = std::make_unique<FactCursor>(std::move(cursor));
    return is_found;
  };
  if (trial == nullptr || !run_inside_call({"coverage", 5}, std::cref(advance))) return FALSE;
  if (!kept || kept->is_at_end()) return TRUE;
  PL_retry_address(kept.release());
}

[[maybe_unused]] const bool kFactIsDefined = []() noexcept {
  return PL_register_foreign_in_module(PROLOG_MODULE, "core_fact", 1,
                                       reinterpret_cast<pl_function_t>(look_up_fact),
                                       PL_FA_NONDETERMINISTIC);
}();

}  // namespace

PREDICATE(core_coverage, 6) {
  return run_predicate({"coverage", 5}, Family::kCoverage, A6.C_, [&](Call& call) {
    Trial trial(call, {A1.C_, A2.C_, A3.C_, A6.C_});
    size_t length = 0;
    if (PL_skip_list(A4.C_, 0, &length) != PL_LIST)
      require_list(A4.C_, "The list of examples", "Give the examples as a proper list");
    if (length >= INT32_MAX) throw std::length_error("too many examples");
    const term_t list = must(PL_copy_term_ref(A4.C_));
    // Those that have the head's predicate.
    const term_t examples = must(PL_new_term_refs(static_cast<int>(length + 1)));
    size_t count = 0;
    const size_t width = trial.hypothesis().head.size();
    Array<TermId> values(call.budget);
    values.reserve(cells_for(length, width));
    const ReadExamples read_examples = [&](size_t wanted) {
      wanted = std::clamp(wanted, count, length);
      values.resize(cells_for(wanted, width));
      while (count < wanted && PL_get_list(list, examples + count, list)) {
        call.budget.poll(32);
        if (trial.read_example(examples + count, values.data() + count * width)) ++count;
      }
      return Span<TermId>(values.data(), count * width);
    };
    const Array<uint32_t> covered =
        find_covered(trial.hypothesis(), read_examples, call.options.at_most, trial.world(),
                     trial.runner(examples));
    if (covered.size() == length) return PL_unify(A5.C_, A4.C_) != 0;
    must(PL_put_nil(list));
    polled_loop(covered.size(), call.budget, [&](size_t i) {
      must(PL_cons_list(list, examples + covered[covered.size() - 1 - i], list));
    });
    return PL_unify(A5.C_, list) != 0;
  });
}

PREDICATE(core_armg, 6) {
  return run_predicate({"armg", 5}, Family::kArmg, A6.C_, [&](Call& call) {
    Trial trial(call, {A1.C_, A2.C_, A3.C_, A6.C_});
    Array<TermId> values(call.budget, trial.hypothesis().head.size());
    if (!trial.read_example(A4.C_, values.data())) return false;
    PrologSyntax syntax(call);
    std::optional<InputCheck> check;
    if (const std::optional<Modes>& modes = trial.modes())
      check.emplace(syntax, *modes, trial.head());
    std::optional<Goal> body =
        armg(trial.hypothesis(), values.data(), check ? &*check : nullptr, trial.world(),
             trial.runner(A4.C_),
             [&](const std::function<bool()>& test) { return trial.forgive_unbound(test); });
    if (!body) return false;
    const TermId general = clause_term(syntax, {trial.head(), std::move(*body)});
    return PL_unify(A5.C_, TermWriter(call).term(general)) != 0;
  });
}

// core_call_stoppable(:Goal, +Ball, -Stopped): Prolog throws some balls again after any catch/3, so
// only C can stop them.
PREDICATE(core_call_stoppable, 3) {
  static const predicate_t call = PL_predicate("call", 1, "system");
  if (PL_call_predicate(nullptr, PL_Q_PASS_EXCEPTION, call, A1.C_)) return PL_unify_bool(A3.C_, 0);
  const term_t raised = PL_exception(nullptr);
  if (raised == 0 || PL_compare(raised, A2.C_) != 0) return false;
  PL_clear_exception();
  return PL_unify_bool(A3.C_, 1);
}

}  // namespace generalize::swi
