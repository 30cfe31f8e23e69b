// Chooses the pairs of literals of two goals together with the places where the generalization has
// variables. That is NP-hard under injective substitution and under min_vars, and this folder
// solves both by branch and bound. docs/maintaining/exact-search.md has the integer program.
//
// Each variable of a generalization stands for two subterms, one of each goal. Such a pair of
// subterms is a *site*. There are two kinds of *way* to generalize a site: to *cut* there, which
// makes the site a variable, or, if both subterms have one functor, to *expand* it, which keeps the
// functor and generalizes the sites of the arguments. Under laws a site has one expansion for each
// *form*, or order of arguments, that the laws allow. A *match* is a pair of literals of one
// *block*, a class of literals that are alike enough to pair. A *candidate* is a match in one form
// that an answer may take. Under injectivity, two sites *clash* if they share a subterm, since only
// one of them can then be a variable. The *value* of an answer is its *size*, the number of its
// literals, or its *τ*, the number of its subterms that are not variables. Its *score* is what a
// search maximizes: see Aim.
//
// The search branches on whether a site is a variable. A node of its tree is a *subproblem*. A site
// that it has not decided is *open*, and once none is, only an assignment of literals is left.
//
//   model/       the table of sites and candidates, and what is left of it in a subproblem
//   bounds/      upper bounds on the score
//   exact/       the search, and the uses of symmetry and independence in it
//   heuristics/  good answers that come early and prove nothing
//
// Optimizer lets the search and the heuristics take turns. The other files beside this one are its
// callers: injective substitution, min_vars and k-swap.
#pragma once

#include <optional>

#include "algorithms/cutting/heuristics/annealer.h"
#include "algorithms/cutting/model/pair_table.h"
#include "base/containers/array.h"

namespace generalize::cutting {

class Optimizer {
 public:
  struct Outcome {
    // Either the aim's ceiling is reached, or no better answer reaches its floor.
    bool finished;
    // If it is not finished, no answer has a higher score.
    int64_t bound;
  };

  Optimizer(const Problem& problem, Array<Block> blocks, Budget& budget);

  const Array<Block>& blocks() const { return blocks_; }
  const SubtermIndexes& goals() const { return goals_; }

  // Improves `best` until it is proved or a limit is reached, and tells the host of its progress.
  Outcome optimize(const Aim& aim, Incumbent<Answer>& best);
  // Improves `best` by a short local search alone.
  void anneal(const Aim& aim, Incumbent<Answer>& best);
  // Runs the exact search alone, among the answers that keep all of `pairing` but at most `drops`
  // pairs. Gives false if a limit stopped it.
  bool search_near(const Pairing& pairing, uint64_t drops, const Aim& aim, Incumbent<Answer>& best);

 private:
  const PairTable& table();
  void anneal_up_to(Work work_per_pair, const Aim& aim, Incumbent<Answer>& best);
  void guess_first(const Aim& aim, Incumbent<Answer>& best);
  bool anneal_once(Work work, const Aim& aim, Incumbent<Answer>& best);
  void take_turns(Aim aim, Incumbent<Answer>& best, Outcome& outcome);

  const Problem& problem_;
  Array<Block> blocks_;
  Budget& budget_;
  SubtermIndexes goals_;
  Annealer annealer_;
  Random random_;
  // This many pairs of literals share a block.
  uint64_t pair_count_ = 0;
  // It takes quadratic memory, so it is built only when it is first needed.
  std::optional<PairTable> table_;
};

}  // namespace generalize::cutting
