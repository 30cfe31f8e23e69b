// Random lists of goals, and the checks that generalize_all() must pass on them.
#pragma once

#include <string>

#include "support/goals.h"
#include "support/list_brute_force.h"

namespace generalize::testing {

struct ListTrial {
  // Draws `count` goals of about this shape, which are often alike, and laws if it `has_laws`.
  ListTrial(Random& random, const ListRequest& wanted, size_t count, const GoalShape& shape,
            bool has_laws);

  std::string text() const;

  Terms terms;
  ListRequest request;
  Unleased<Goal> goals;  // without two literals that count as one
  std::string laws;
};

// Small enough for brute force, with one to four goals. What `criteria` leaves open is drawn too:
// ordered or connected, laws, heads and min_support.
ListTrial small_list_trial(Random& random, const Criteria& criteria);

// Empty if `answer` is valid, its bound is true and, if it claims so, it is optimal.
std::string list_answer_fault(const TermStore& store, const Array<Goal>& goals,
                              const ListRequest& request, const std::optional<ManyAnswer>& answer,
                              const std::optional<Optimum>& truth);

struct ListRun {
  std::string fault;  // with the trial's text
  bool has_stopped = false;
};
// Runs generalize_all(), which must prove `truth` unless a limit stops it.
ListRun run_list(const ListTrial& trial, const std::optional<Optimum>& truth, const Limits& limits);

}  // namespace generalize::testing
