#include "swi/call/call.h"

#include <algorithm>
#include <optional>

#include "swi/call/watching.h"

namespace generalize::swi {
namespace {

constexpr double kFirstReportSeconds = 2;

const Limits& counting_in(Statistics* statistics, Limits& limits) {
  limits.statistics = statistics;
  return limits;
}

}  // namespace

Call::Call(Options given, std::shared_ptr<Statistics> counted)
    : options(std::move(given)),
      statistics(counted || options.statistics.empty() ? std::move(counted)
                                                       : std::make_shared<Statistics>()),
      budget(counting_in(statistics.get(), options.limits), [this] { check_in(); }),
      input_memory(budget),
      next_report_seconds_(kFirstReportSeconds) {}

void Call::resume(Usage earlier) {
  next_report_seconds_ += earlier.seconds;
  budget.count_as_used(earlier);
}

bool Call::unify_statistics(const Options& asking) const {
  if (asking.statistics.empty()) return true;
  const term_t dict = statistics_dict(*statistics, budget.usage());
  return std::all_of(asking.statistics.begin(), asking.statistics.end(),
                     [dict](term_t wanted) { return PL_unify(wanted, dict); });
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
