// Builds G and its substitutions from a pairing and its cuts. Every predicate's result comes from
// here.
#pragma once

#include "algorithms/problem/problem.h"
#include "base/budget.h"
#include "base/containers/array.h"

namespace generalize {

// Of any number of goals.
struct Generalization {
  Goal literals;
  Unleased<TermId> variables;  // in order of first occurrence
  // For each goal: what each variable stands for, and where each literal's partner is.
  Unleased<Unleased<TermId>> images;
  Unleased<Unleased<uint32_t>> partners;
  Status status = Status::kOptimal;
  Value bound = 0;
};

// A generalization whose literals and variables are in a store of their own, with the symbols of
// the problem's. Its images are in the problem's store.
struct Built {
  TermStore store;
  Generalization general;
};

// Looks up Solution::expansions, which must outlive it.
class ChosenForms {
 public:
  explicit ChosenForms(const TermStore& store) : store_(store) {}

  void add(const Array<Expansion>& expansions, Budget& budget);
  // Argument i of the left term, with its partner.
  TermPair child(TermPair pair, uint32_t i) const {
    const Goal* const* form = forms_.size() > 0 ? forms_.find(pair.key()) : nullptr;
    return {store_.arg(pair.left, i), form != nullptr ? (**form)[i] : store_.arg(pair.right, i)};
  }

 private:
  const TermStore& store_;
  FlatMap<const Goal*> forms_;
};

// The paper's variabilization function Φ with its operator dau: one variable for each pair of
// terms.
class AntiUnifier {
 public:
  // With `keep_shared`, a variable paired with itself stays.
  AntiUnifier(TermStore& store, bool keep_shared, Budget& budget)
      : store_(store), keep_shared_(keep_shared), budget_(budget), lease_(budget), forms_(store) {}

  // Makes the pair a variable wherever it occurs below a literal. Call it before building.
  void cut(TermPair pair);
  // Likewise. The list must outlive the building.
  void expand_as(const Array<Expansion>& expansions) { forms_.add(expansions, budget_); }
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
  ChosenForms forms_;
  size_t nodes_ = 0;
  FlatMap<TermId> memo_;  // kNoTerm for a cut that has not been met yet
  Fold<TermPair, TermId> fold_;
  Unleased<TermId> variables_;
  Unleased<TermId> left_images_;
  Unleased<TermId> right_images_;
};

// Makes a problem of literals as they were written into one that methods can take, if `store`,
// which is the problem's, has laws. The literals of forced pairs are not read apart or merged, and
// the pairs are renumbered. Requires that nothing is forbidden yet.
void normalize(TermStore& store, Problem& problem, Budget& budget);

// The generalization of the highest τ of two terms as they were written, under the store's laws if
// it has any. It is the result's one "literal". At a limit, its τ may be lower, as its status says.
Generalization generalize_terms(TermStore& store, TermPair written, bool keep_shared,
                                Budget& budget);

// `store` is the problem's. G is in the order of the left goal and, like the images, is spelled as
// the goals were written.
Generalization build_generalization(TermStore& store, const Problem& problem,
                                    const Solution& solution, bool keep_shared, Budget& budget);

// Lists the variables, with their images, by first occurrence again, after G was rewritten or cut
// down.
void relist_variables(const TermStore& store, Generalization& result, Budget& budget);

// The size or τ and the number of variables of a solution, with no term built.
Optimum evaluate(const Problem& problem, const Solution& solution, Budget& budget);

}  // namespace generalize
