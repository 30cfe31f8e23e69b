// Plotkin's reduction: a smallest part of a clause that the clause θ-subsumes.
#pragma once

#include "algorithms/problem/problem.h"
#include "base/budget.h"
#include "base/containers/array.h"
#include "terms/clause.h"

namespace generalize {

struct Reduction {
  // With kLimit, what stays is still equivalent, but may not be the smallest.
  Status status;
  // For each literal of the body, the position of the one that a substitution sends it to. The
  // literals that stay are sent to themselves.
  Unleased<uint32_t> stand_ins;
};

// The body holds no literal twice.
Reduction find_reduction(const TermStore& store, const Clause& clause, Budget& budget);

// Takes out the literals that do not stay, and keeps the order of the rest.
Status reduce(const TermStore& store, Clause& clause, Budget& budget);

}  // namespace generalize
