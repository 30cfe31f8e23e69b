// One call of a foreign predicate: its options, budget and terms.
#pragma once

#include <memory>

#include "base/budget.h"
#include "swi/call/errors.h"
#include "swi/call/input_log.h"
#include "swi/call/options.h"
#include "swi/call/symbols.h"

namespace generalize::swi {

class Call {
 public:
  // It goes on counting in `counted`, if an earlier call has made those.
  explicit Call(Options given, std::shared_ptr<Statistics> counted = nullptr);

  // Goes on under the limits of earlier calls. Their time is no cause for a report.
  void resume(Usage earlier);
  // Starts over, as if nothing had been read.
  void forget_terms();

  // With each option statistics/1 of `asking`.
  bool unify_statistics(const Options& asking) const;

  Options options;
  const std::shared_ptr<Statistics> statistics;  // null unless an option asks for them
  Budget budget;
  TermStore store;
  Symbols symbols;
  InputLog input;
  Lease input_memory;  // for `store`, and the tables that are linear in it

 private:
  // Handles Ctrl-C and other signals, and tells Prolog of a search that is taking long.
  void check_in();

  double next_report_seconds_;
};

}  // namespace generalize::swi
