#include "swi/call/call.h"

#include <optional>

namespace generalize::swi {
namespace {

constexpr double kFirstReportSeconds = 2;

}  // namespace

Call::Call(Options given)
    : options(std::move(given)),
      budget(options.limits, [this] { check_in(); }),
      input_memory(budget),
      next_report_seconds_(kFirstReportSeconds) {}

void Call::resume(Usage earlier) {
  next_report_seconds_ += earlier.seconds;
  budget.count_as_used(earlier);
}

void Call::forget_terms() {
  store = {};
  symbols = {};
  input = {};
}

void Call::check_in() {
  must(PL_handle_signals() >= 0);
  const std::optional<Progress> progress = budget.progress();
  if (!progress && !budget.has_stepped()) return;
  if (budget.seconds_used() < next_report_seconds_) return;
  next_report_seconds_ *= 2;
  const fid_t frame = must(PL_open_foreign_frame());
  const term_t args = PL_new_term_refs(3);
  const bool went_on =
      args != 0 && PL_put_float(args, budget.seconds_used()) &&
      (!progress ||
       (PL_put_int64(args + 1, progress->best) && PL_put_int64(args + 2, progress->bound))) &&
      PL_call_predicate(nullptr, PL_Q_PASS_EXCEPTION | PL_Q_NODEBUG,
                        PL_predicate("report_progress", 3, "generalize_progress"), args);
  PL_close_foreign_frame(frame);
  must(went_on);
}

}  // namespace generalize::swi
