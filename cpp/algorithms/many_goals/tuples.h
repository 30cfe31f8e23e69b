// The two NP-hard searches on three goals or more. Both choose tuples: a literal from each goal.
#pragma once

#include <vector>

#include "algorithms/problem/problem.h"
#include "base/budget.h"

namespace generalize {

struct Tuples {
  // For each goal, the position of its literal in each tuple.
  std::vector<std::vector<uint32_t>> members;
  Value value = 0;
  Value bound = 0;  // equal to the value once that is proved the best
};

// Both start from a valid answer with a true bound, and improve the two until a limit. They report
// their progress.

// msg under substitution, of goals with one predicate. The first goal is a shortest one, and all
// its literals are in the tuples, in order. `others` is the progress on all other predicates.
void assign_tuples(const TermStore& store, const std::vector<Goal>& goals, Tuples& best,
                   Progress others, Budget& budget);

// lcg or msg with criteria.ordered.
void align_tuples(const TermStore& store, const std::vector<Goal>& goals, const Criteria& criteria,
                  Tuples& best, Budget& budget);

}  // namespace generalize
