// One call of a foreign predicate: its options, budget and terms.
#pragma once

#include "base/budget.h"
#include "swi/call/errors.h"
#include "swi/call/input_log.h"
#include "swi/call/options.h"
#include "swi/call/symbols.h"

namespace generalize::swi {

class Call {
 public:
  explicit Call(Options given);

  // Goes on under the limits of earlier calls. Their time is no cause for a report.
  void resume(Usage earlier);
  // Starts over, as if nothing had been read.
  void forget_terms();

  Options options;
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
