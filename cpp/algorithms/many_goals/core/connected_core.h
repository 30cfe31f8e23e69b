// The connected core: the best connected generalization under injective renaming, where no literal
// has more than two variables. Molecules are such goals.
//
// Each goal is a *graph*. Its variables are the *vertices*, and its literals are the *edges*, which
// have their class of variants as their *label*. A generalization is a *pattern*: a connected set
// of edges of one goal, the *reference*. An *embedding* maps the pattern's vertices one-to-one into
// another goal, so that each edge meets one of the same label.
#pragma once

#include "algorithms/many_goals/answers/many_problem.h"

namespace generalize {

struct ConnectedCore {
  // Its support is every goal that it matches.
  ManyAnswer answer;
  // A pattern had too many embeddings, and another search should go on from this answer.
  bool is_given_up;
};

// Gives nullopt if the problem is of another kind, if the forced tuple has no generalization, or if
// the search ended before it had an answer. The status is kApproximate if `most_work` ran out.
std::optional<ConnectedCore> find_connected_core(const ManyProblem& problem,
                                                 std::optional<Work> most_work, Budget& budget);

}  // namespace generalize
