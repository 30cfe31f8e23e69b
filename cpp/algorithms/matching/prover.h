// The one engine behind subsumption, coverage and armg: a query is planned once, and then proved
// for any number of examples.
#pragma once

#include <memory>

#include "algorithms/matching/search.h"

namespace generalize {

class Tabulation;

// Its functions throw LimitReached, and only prove_briefly() gives kUnfinished.
class Prover {
 public:
  // `is_tentative` is as for Search.
  Prover(const Query& query, Demands demands, World& world, bool is_tentative = false);
  Prover(const Prover&) = delete;
  Prover& operator=(const Prover&) = delete;
  ~Prover();

  const Plan& plan() const { return plan_; }

  // `given` has a value for each of the query's given terms.
  void start(const TermId* given);

  // After start(), to find one solution: by a little backtracking, and by all means.
  Outcome prove_briefly();
  Outcome prove();
  // Or to find each substitution for the wanted variables once. Not with calls.
  bool next();

  // After prove() and the last use of value(): false if the solution is surely the only one.
  bool may_have_more();

  // After kYes, for a slot of Query::wanted.
  TermId value(SlotId slot) const { return (*solution_)[slot]; }

  // Tests use it, since small problems would otherwise never reach the constraint solver.
  void be_impatient() { patience_ = 1; }

 private:
  Outcome search(bool takes_any);
  void prune();

  const Query& query_;
  World& world_;
  const Array<Turn> turns_;
  Array<SlotId> given_;
  Plan plan_;
  Search search_;
  std::unique_ptr<Tabulation> tabulation_;
  const Array<TermId>* solution_;
  int64_t patience_;     // how much backtracking comes before the solver
  int64_t table_work_;   // how much the tables may take
  Numbering solutions_;  // a trie of those found, where they could come twice
};

}  // namespace generalize
