// Calls the rules of a clause in Prolog. A goal stays open, with its choice points, for as long as
// the search may come back for another answer.
#pragma once

#include "algorithms/matching/answers.h"
#include "swi/queries/goal_bridge.h"

namespace generalize::swi {

// A predicate of internal/coverage.pl.
predicate_t coverage_predicate(const char* name, int arity);

class RuleCaller final : public Rules {
 public:
  RuleCaller(Call& call, Bridge& bridge, module_t module)
      : call_(call), bridge_(bridge), module_(module) {}
  RuleCaller(const RuleCaller&) = delete;
  RuleCaller& operator=(const RuleCaller&) = delete;
  ~RuleCaller() override;

  void open(TermId goal, bool is_tentative) override;
  Reply next(Array<TermId>& values) override;
  void close() override;

  // After an exception, which stays pending.
  void abandon();

 private:
  struct OpenGoal {
    fid_t frame;
    qid_t query;
    term_t gave_up;  // 0 unless it is tentative
    size_t first_read;
  };

  void keep_new_atoms(size_t first_symbol);

  Call& call_;
  Bridge& bridge_;
  const module_t module_;
  Array<OpenGoal> goals_;
  Array<term_t> reads_;  // the holes whose values are wanted
  Array<atom_t> atoms_;  // that only an answer has held
  bool is_in_prolog_ = false;
};

}  // namespace generalize::swi
