// The best one-to-one generalization of clauses: their heads pair, and literals of one kind.
#pragma once

#include <optional>

#include "algorithms/clauses/meaning/syntax.h"
#include "algorithms/goal_lists.h"
#include "terms/clause.h"

namespace generalize {

struct PairedClauses {
  // What the partners count in: each head, then its body as the store's laws read it.
  Array<Goal> literals;
  ManyAnswer answer;  // the head first
};

// Of one clause or more. Gives nullopt if too few heads have a generalization.
std::optional<PairedClauses> pair_clauses(Syntax& syntax, const Array<Clause>& clauses,
                                          ListRequest request);

}  // namespace generalize
