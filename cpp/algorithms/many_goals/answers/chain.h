// Generalizes many goals one at a time, with the methods for two.
//
// The result is a good first answer, and seldom the best: an early pair can drop a literal, or cut
// a term, that the later goals would have kept.
#pragma once

#include "algorithms/many_goals/answers/many_problem.h"

namespace generalize {

struct Chain {
  // Its bound is that of the first two goals. Its status is kOptimal if each pair was solved to the
  // end, and says nothing of the whole.
  Generalization general;
  // The optimum of the first two goals, if it is proved. What generalizes all generalizes those.
  std::optional<Optimum> first_pair;
};

// For the goals of `problem` with these numbers, in this order. It ignores criteria.connected, and
// its substitutions need not be injective. The forced tuples come first. Each pair gets `work`.
// Gives nullopt if the forced tuples have no generalization, or none was found in time.
std::optional<Chain> generalize_in_chain(const ManyProblem& problem, const Array<uint32_t>& order,
                                         bool wants_images, Method solve_pair,
                                         std::optional<Work> work, Budget& budget);

}  // namespace generalize
