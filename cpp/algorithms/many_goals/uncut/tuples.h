// The two NP-hard searches on three goals or more that cut nothing. Both choose tuples: a literal
// from each goal.
#pragma once

#include <algorithm>

#include "algorithms/many_goals/answers/many_problem.h"
#include "base/containers/array.h"
#include "base/within_memory.h"

namespace generalize {

// The first of the goals with the fewest members.
inline size_t shortest(const Members& members) {
  return std::min_element(members.begin(), members.end(),
                          [](const auto& a, const auto& b) { return a.size() < b.size(); }) -
         members.begin();
}

struct Tuples {
  Members members;
  Value value = 0;
  Value bound = 0;  // equal to the value once that is proved the best
};

// Both start from a valid answer with a true bound, and improve the two until a limit. They report
// their progress. If they throw OverMemoryLimit, the answer is as it was.

// msg under substitution, of goals with one predicate. The first goal is a shortest one, and all
// its literals are in the tuples, in order. `others` is the progress on all other predicates.
void assign_tuples(const TermStore& store, const Array<Goal>& goals, Tuples& best, Progress others,
                   Budget& budget);

// lcg or msg with criteria.ordered.
void align_tuples(const TermStore& store, const Array<Goal>& goals, const Criteria& criteria,
                  Tuples& best, Budget& budget);

}  // namespace generalize
