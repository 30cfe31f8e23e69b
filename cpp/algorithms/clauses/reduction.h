// Plotkin's reduction: a smallest part of a clause that the clause θ-subsumes.
#pragma once

#include "algorithms/problem/problem.h"
#include "base/budget.h"
#include "terms/clause.h"

namespace generalize {

// Takes literals out of the body, which holds none twice, and keeps the order of the rest.
// With kLimit, the clause is still equivalent, but may not be the smallest.
Status reduce(const TermStore& store, Clause& clause, Budget& budget);

}  // namespace generalize
