// Builds G and its substitutions from a pairing and its cuts. Every predicate's result comes from
// here.
#pragma once

#include <vector>

#include "algorithms/problem/problem.h"
#include "base/budget.h"

namespace generalize {

// Of any number of goals.
struct Generalization {
  Goal literals;
  std::vector<TermId> variables;  // in order of first occurrence
  // For each goal: what each variable stands for, and where each literal's partner is.
  std::vector<std::vector<TermId>> images;
  std::vector<std::vector<uint32_t>> partners;
  Status status = Status::kOptimal;
  Value bound = 0;
};

// The paper's variabilization function Φ with its operator dau: one variable for each pair of
// terms.
class AntiUnifier {
 public:
  // With `keep_shared`, a variable paired with itself stays.
  AntiUnifier(TermStore& store, bool keep_shared, Budget& budget)
      : store_(store), keep_shared_(keep_shared), budget_(budget), lease_(budget) {}

  // Makes the pair a variable wherever it occurs below a literal. Call it before building.
  void cut(TermPair pair);
  TermId term(TermPair pair);
  // The functors must agree.
  TermId literal(TermPair pair);

  // Moves the variables made so far, with their two images, into a result.
  Generalization finish(Goal literals);

 private:
  std::optional<TermId> known(TermPair pair);
  TermId combine(TermPair pair, const TermId* args);
  bool is_worth_remembering(TermPair pair) const;
  void count_node();

  TermStore& store_;
  bool keep_shared_;
  bool has_cuts_ = false;
  Budget& budget_;
  Lease lease_;
  size_t nodes_ = 0;
  FlatMap<TermId> memo_;  // kNoTerm for a cut that has not been met yet
  Fold<TermPair, TermId> fold_;
  std::vector<TermId> variables_;
  std::vector<TermId> left_images_;
  std::vector<TermId> right_images_;
};

// `store` is the problem's. G is in the order of the left goal.
Generalization build_generalization(TermStore& store, const Problem& problem,
                                    const Solution& solution, bool keep_shared, Budget& budget);

// The size or τ and the number of variables of a solution, with no term built.
Optimum evaluate(const Problem& problem, const Solution& solution, Budget& budget);

}  // namespace generalize
