// What pairs of literals are worth when nothing is cut.
#pragma once

#include "algorithms/problem/problem.h"
#include "solvers/assignment.h"

namespace generalize {

// τ of the deepest generalization of two terms, with no term built. May give kValueOverflow.
class CommonTau {
 public:
  CommonTau(const TermStore& store, Budget& budget)
      : store_(store), budget_(budget), lease_(budget) {}
  Value operator()(TermPair terms);

 private:
  const TermStore& store_;
  Budget& budget_;
  Lease lease_;
  FlatMap<Value> memo_;
  Fold<TermPair, Value> fold_;
};

// The size or τ of a pairing without cuts.
Value uncut_value(const Problem& problem, const Pairing& pairing, Budget& budget);

// Fills an empty matrix with CommonTau of each row and column. False if the budget ran out.
// With uint16_t, no row or no column may have a τ above kMaxAssignmentWeight.
template <class Weight>
bool fill_tau_matrix(const TermStore& store, const Goal& rows, const Goal& columns,
                     WeightMatrix<Weight>& matrix, Budget& budget);

}  // namespace generalize
