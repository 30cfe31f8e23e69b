// Runs a search that can't pause, for a given amount of work.
#pragma once

#include "base/budget.h"

namespace generalize {

// `search(own)` gets a Budget that has what is left of the limits, and also stops after `most`
// work. It must keep nothing that this Budget has leased. Gives false if it was stopped.
template <class Search>
bool within_work(Budget& budget, Work most, const Search& search) {
  Limits limits = budget.limits_left();
  // A method gives its best so far for lack of memory only if it knows that it will be stopped.
  if (!limits.steps) limits.steps = INT64_MAX;
  Work passed_on = 0;
  bool is_out_of_work = false;
  const auto pass_work_on = [&](const Budget& own) {
    budget.poll(static_cast<size_t>(own.work() - passed_on));
    passed_on = own.work();
  };
  Budget own(limits, [&] {
    pass_work_on(own);
    if (passed_on < most || own.stopped()) return;
    is_out_of_work = true;
    own.stop(Stop::kSteps);
  });
  try {
    const Lease in_use(own, budget.memory_used());
    search(own);
  } catch (const LimitReached&) {
    if (!own.stopped()) throw;
  }
  budget.spend_steps(own.usage().steps);
  pass_work_on(own);
  if (own.stopped() && !is_out_of_work) budget.stop(own.cause());
  return !own.stopped();
}

}  // namespace generalize
