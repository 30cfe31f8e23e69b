// Backtracking that can pause, and that spreads over the threads of the budget.
#pragma once

#include <memory>

#include "solvers/constraints/backtracking.h"

namespace generalize {

// It works on copies of the domains, so their owner may narrow them between runs.
class ResumableSearch {
 public:
  ResumableSearch(Domains& domains, Strategy strategy, Budget& budget);
  ~ResumableSearch();

  // Goes on for one turn of a Scheduler. With kSolved, the domains are left at the
  // solution, some levels up. Throws LimitReached.
  Verdict run(Work turn);

 private:
  class Worker;
  struct Shared;

  Domains& domains_;
  Budget& budget_;
  std::unique_ptr<Shared> shared_;
};

// With kSolved, the domains are left at the solution, some levels up. Otherwise they are at the
// level they had, less the values that were refuted. Gives up after `patience` failures, except
// that a search this hard is finished on all threads, if the budget has several.
// Throws LimitReached.
Verdict label(Domains& domains, const Chooser& choose, uint64_t patience, Budget& budget);

}  // namespace generalize
