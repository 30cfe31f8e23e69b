// The engine behind subsumption, coverage and armg. This header is the way into the folder.
//
// The problem is that of a database: given a *query*, a conjunction of *conditions* with variables,
// find values for the variables so that all conditions hold. Most conditions are *lookups*,
// literals that must be among the *facts*. The others compare numbers, match terms, negate, or call
// a *rule* of the *host*, which is the Prolog program that asks. A query is planned once, and then
// proved for any number of examples, each of which supplies the values of its *given* variables.
//
//  - query.h has the conditions, and a *slot* for each of their subterms, which holds its value.
//  - fact_index.h keeps the facts as *rows*. The *position* of a row is where its literal stands in
//    the goal.
//  - ordering.h chooses the order of the conditions, and plan.h compiles them into *instructions*.
//  - search.h runs those by backtracking. A *match* is one way in which an instruction succeeds.
//  - tabulation.h makes a *table* of the solutions of each condition, for the constraint solver.
//
// A Prover owns all of these for one query, and lets backtracking and tabulation take turns.
#pragma once

#include <memory>

#include "algorithms/matching/search.h"

namespace generalize {

class Tabulation;

// Its functions throw LimitReached. Only prove_briefly() can give kUnfinished.
class Prover {
 public:
  // The query and the world must outlive it. The constructor of Search explains `is_tentative`.
  Prover(const Query& query, Demands demands, World& world, bool is_tentative = false);
  Prover(const Prover&) = delete;
  Prover& operator=(const Prover&) = delete;
  ~Prover();

  const Plan& plan() const { return plan_; }

  // Begins a question. `given` has a value for each of the query's given terms.
  void start(const TermId* given);

  // Looks for one solution by a little backtracking. After kUnfinished, prove() goes on from there.
  Outcome prove_briefly();
  // Looks for one solution by all means.
  Outcome prove();
  // Finds the next substitution for the wanted variables, each once. The query must call no rule.
  bool next();

  // Gives false if the solution that prove() found is surely the only one. It overwrites the
  // values.
  bool may_have_more();

  // The value in the last solution of a slot that Query::wanted lists.
  TermId value(SlotId slot) const { return (*solution_)[slot]; }

 private:
  // `takes_any` is false if solutions must come in the order of backtracking, so that none repeats.
  Outcome search(bool takes_any);
  Outcome try_first();
  Outcome take_turns(bool takes_any);
  Outcome backtrack(Work work);
  bool prune();

  const Query& query_;
  World& world_;
  const Array<OrderEntry> order_;
  Unleased<SlotId> given_;
  Plan plan_;
  Search search_;
  // This is made for the first hard question.
  std::unique_ptr<Tabulation> tabulation_;
  // It points to the values of the search or of the tabulation, whichever found the solution.
  const Array<TermId>* solution_;
  // Backtracking has this much to itself, before a Scheduler is set up.
  const Work first_try_;
  // An attempt at the tables may take at least this much. It rises to what has been found enough.
  Work table_work_;
  // These are the solutions so far, kept only where one could be found twice.
  std::optional<SequenceNumbering> solutions_;
};

}  // namespace generalize
