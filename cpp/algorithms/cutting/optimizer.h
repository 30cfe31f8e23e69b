// Runs the heuristics and the exact search in turns: the driver that injective substitution,
// min_vars and k-swap under substitution share.
#pragma once

#include <optional>

#include "algorithms/cutting/heuristics/annealer.h"
#include "algorithms/cutting/model/pair_table.h"
#include "base/containers/array.h"

namespace generalize::cutting {

class Optimizer {
 public:
  struct Outcome {
    bool finished;  // the aim's ceiling is reached, or nothing better reaches its floor
    int64_t bound;  // on the score, if it is not finished
  };

  Optimizer(const Problem& problem, Array<Block> blocks, Budget& budget);

  const Array<Block>& blocks() const { return blocks_; }
  const SubtermIndexes& goals() const { return goals_; }

  // It reports progress.
  Outcome optimize(const Aim& aim, Incumbent<Answer>& best);
  // A short local search.
  void anneal(const Aim& aim, Incumbent<Answer>& best);
  // The exact search alone, among the answers that keep all of `pairing` but at most `drops` pairs.
  // False if it was stopped.
  bool search_near(const Pairing& pairing, uint64_t drops, const Aim& aim, Incumbent<Answer>& best);

 private:
  const PairTable& table();
  void anneal_up_to(uint64_t work_per_pair, const Aim& aim, Incumbent<Answer>& best);
  void guess_first(const Aim& aim, Incumbent<Answer>& best);
  void run_heuristics(double share, const Aim& aim, Incumbent<Answer>& best);
  void take_turns(Aim aim, Incumbent<Answer>& best, Outcome& outcome);

  const Problem& problem_;
  Array<Block> blocks_;
  Budget& budget_;
  SubtermIndexes goals_;
  Annealer annealer_;
  Random random_;
  uint64_t pair_count_ = 0;
  std::optional<PairTable> table_;
};

}  // namespace generalize::cutting
