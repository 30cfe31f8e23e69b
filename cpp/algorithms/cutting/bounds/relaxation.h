// The main bound of the search: a Lagrangian relaxation of the links (see ../model/pair_table.h).
// Smoothing finds the multipliers, and this class turns them into a bound that is exact, since it
// is summed in integers. ../optimizer.h defines the words.
#pragma once

#include "algorithms/cutting/bounds/smoothing.h"

namespace generalize::cutting {

class Relaxation {
 public:
  Relaxation(const PairTable& table, const Residual& residual, Budget& budget);

  // How far the bound at the current multipliers is above the demand, in fixed point. If that is
  // negative, no answer meets the demand.
  int64_t slack(Smoothing& smoothing, Demand demand);
  // Call this after slack(). It rules out each candidate and site whose use would lower the bound
  // by more than the slack (reduced cost fixing), and gives the number of candidates dropped.
  size_t fix(Smoothing& smoothing, int64_t slack, Decisions& decisions) const;

  // Gives the fixed-point number that stands for one point of the score.
  int64_t unit() const { return unit_; }

 private:
  const PairTable& table_;
  const Residual& residual_;
  Budget& budget_;
  int64_t unit_;
  // Multipliers are capped at this, so that no sum overflows.
  float highest_;
  Array<int64_t> multipliers_;
  Array<int64_t> scores_;
  Array<int64_t> weights_;   // Each candidate has the score of its best ways.
  Array<int64_t> earnings_;  // Each open site earns the multipliers of its links, less μ.
};

}  // namespace generalize::cutting
