// The generalization of the highest τ of two normal terms, under laws.
//
// With no injectivity, the pairs of arguments don't affect each other. So the τ of a pair is one
// more than the best, over the forms of the right term, of the sum over its arguments: dynamic
// programming over pairs of subterms, as for the largest common subtree of unordered trees. Where
// arguments swap freely, the best form is an assignment, and the forms are never listed.
#pragma once

#include "algorithms/problem/problem.h"
#include "terms/laws.h"

namespace generalize {

// Throws LimitReached and OverMemoryLimit.
class BestForm {
 public:
  static constexpr Value kImpossible = -1;

  // If `variables` is given, it holds the keys of the only pairs that may become variables.
  BestForm(const TermStore& store, Budget& budget, const FlatMap<bool>* variables = nullptr);

  // Of the best generalization that keeps the root, which the terms must share.
  Value tau(TermPair pair);
  // As tau(), and gives the form of the right term that reaches it.
  Value tau(TermPair pair, Goal& right_args);
  // Pairs seldom recur between literals, and keeping them all would take quadratic memory.
  void forget_if_large();
  // Whether the best generalization of a pair below the root is other than a variable.
  bool keeps_root(TermPair pair);

 private:
  // The values of its pairs of arguments lie on `values_`, a row for each left argument.
  struct Frame {
    TermPair pair;
    const PermutationGroup* group;
    size_t first_value;
    uint64_t visits_before;
    uint32_t row;
    uint32_t column;
  };

  Value solve(TermPair root);
  std::optional<Value> known(TermPair pair);
  Value small_tau(TermPair pair);
  Value or_cut(TermPair pair, Value expanded) const;
  Frame open(TermPair pair) const;
  Value choose_form(const Frame& frame);
  void order_cell(const Frame& frame, const Positions& cell);
  Value cell_value(const Frame& frame, uint32_t row, uint32_t position) const;

  const TermStore& store_;
  const FlatMap<bool>* variables_;
  Effort effort_;
  FlatMap<Value> memo_;
  uint64_t visits_ = 0;  // of pairs of arguments
  Array<Frame> frames_;
  Array<Value> values_;
  Unleased<size_t> row_starts_;
  Permutation order_;
  Permutation best_order_;  // of the pair that was finished last, if it has a group
};

}  // namespace generalize
