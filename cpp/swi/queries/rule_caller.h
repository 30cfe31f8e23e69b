// Calls the rules of a clause in Prolog. A goal stays open, with its choice points, for as long as
// the search may come back for another answer.
#pragma once

#include <optional>

#include "algorithms/matching/answers.h"
#include "swi/queries/goal_bridge.h"

namespace generalize::swi {

class RuleCaller final : public Rules {
 public:
  RuleCaller(Call& call, Bridge& bridge, module_t module)
      : call_(call), bridge_(bridge), module_(module) {}
  RuleCaller(const RuleCaller&) = delete;
  RuleCaller& operator=(const RuleCaller&) = delete;
  ~RuleCaller() override;

  Trust trust(TermId literal) override;
  void open(TermId goal, Manner manner) override;
  Reply next(Array<TermId>& values) override;
  void close() override;

  // The core can't look at its limits while Prolog runs, so Prolog is told to before it first does.
  void watch_limits();
  // After an exception, which stays pending.
  void abandon();

 private:
  struct OpenGoal {
    fid_t frame;
    qid_t query;
    term_t gave_up;  // 0 for a plain call
    size_t first_read;
  };

  // Without its arguments, it gives nothing for a predicate whose arguments matter.
  std::optional<Trust> ask_trust(TermId literal, bool has_arguments);
  void keep_new_atoms(size_t first_symbol);

  Call& call_;
  Bridge& bridge_;
  const module_t module_;
  Unleased<OpenGoal> goals_;
  Unleased<term_t> reads_;  // the holes whose values are wanted
  Unleased<atom_t> atoms_;  // that only an answer has held
  FlatMap<std::optional<Trust>> trust_by_symbol_;
  FlatMap<Trust> trust_by_literal_;
  bool is_in_prolog_ = false;
  bool is_watched_ = false;
};

}  // namespace generalize::swi
