// What pairs of literals are worth when nothing is cut.
#pragma once

#include <memory>

#include "algorithms/problem/problem.h"
#include "solvers/assignment.h"

namespace generalize {

class BestForm;

// τ of the deepest generalization of two terms, with no term built. May give kValueOverflow. Under
// laws it is the highest over all forms, and may throw LimitReached.
class CommonTau {
 public:
  CommonTau(const TermStore& store, Budget& budget);
  CommonTau(const CommonTau&) = delete;
  CommonTau& operator=(const CommonTau&) = delete;
  ~CommonTau();

  Value operator()(TermPair terms);

 private:
  const TermStore& store_;
  Budget& budget_;
  FlatMap<Value> memo_;
  Fold<TermPair, Value> fold_;
  std::unique_ptr<BestForm> best_form_;
};

// The size or τ of a pairing without cuts.
Value uncut_value(const Problem& problem, const Pairing& pairing, Budget& budget);

// Fills an empty matrix with CommonTau of each row and column. False if the budget ran out.
// With uint16_t, no row or no column may have a τ above kMaxAssignmentWeight.
template <class Weight>
bool fill_tau_matrix(const TermStore& store, const Goal& rows, const Goal& columns,
                     WeightMatrix<Weight>& matrix, Budget& budget);

}  // namespace generalize
