// The whistle and the generalization of conjunctive partial deduction, as one problem.
#pragma once

#include <optional>

#include "algorithms/problem/problem.h"
#include "algorithms/single_terms/embedding.h"

namespace generalize {

// An ordered msg with the fewest variables, among the pairings that give every left literal a
// partner in which it embeds; nullopt if there is none. The problem's criteria must say so much.
// Throws LimitReached only if a limit comes before it is known whether there is one.
std::optional<Solution> solve_embedding_msg(const Problem& problem, const EmbeddingRules& rules,
                                            Budget& budget);

}  // namespace generalize
