// Reduction of a clause that is to be run: it keeps the clause's answers.
#pragma once

#include "algorithms/clauses/meaning/syntax.h"
#include "algorithms/problem/problem.h"
#include "terms/clause.h"

namespace generalize {

// As reduce(), but the body may hold repeats, and ends in run_order(). A literal goes or moves
// only where the conduct of the literals shows that the answers stay the same.
Status reduce_keeping_answers(Syntax& syntax, Clause& clause);

}  // namespace generalize
