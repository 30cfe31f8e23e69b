// Runs the annealer, belief propagation and the exact search in turns: the driver that injective
// substitution, min_vars and k-swap under substitution share.
#pragma once

#include <optional>
#include <vector>

#include "algorithms/cutting/heuristics/annealer.h"
#include "algorithms/cutting/heuristics/beliefs.h"
#include "algorithms/cutting/model/pair_table.h"

namespace generalize::cutting {

class Optimizer {
 public:
  struct Outcome {
    bool finished;  // the aim's ceiling is reached, or nothing better reaches its floor
    Value bound;    // on the value
  };
  // Restricts a search to the answers that keep all of a pairing but at most `drops` pairs.
  struct Vicinity {
    Pairing pairing;
    uint64_t drops;
  };

  Optimizer(const Problem& problem, std::vector<Block> blocks, Budget& budget);

  const std::vector<Block>& blocks() const { return blocks_; }
  const SubtermIndexes& goals() const { return goals_; }

  // No answer is worth more than `relaxed_value`, even without injectivity. It reports progress.
  Outcome optimize(const Aim& aim, Value relaxed_value, Incumbent<Answer>& best);
  // A short local search.
  void anneal(const Aim& aim, Incumbent<Answer>& best);
  // The exact search alone. False if it was stopped.
  bool search_near(const Vicinity& vicinity, const Aim& aim, Value relaxed_value,
                   Incumbent<Answer>& best);

 private:
  const PairTable& table();
  void anneal_up_to(uint64_t work_per_pair, const Aim& aim, Incumbent<Answer>& best);
  void guess(uint32_t runs, Beliefs::Schedule schedule, const Aim& aim, Value relaxed_value,
             Incumbent<Answer>& best);
  void run_heuristics(double share, const Aim& aim, Value relaxed_value, Incumbent<Answer>& best);
  void take_turns(const Aim& aim, Value relaxed_value, Incumbent<Answer>& best, Outcome& outcome);

  const Problem& problem_;
  std::vector<Block> blocks_;
  Budget& budget_;
  SubtermIndexes goals_;
  Annealer annealer_;
  Random random_;
  uint64_t pair_count_ = 0;
  std::optional<PairTable> table_;
};

}  // namespace generalize::cutting
