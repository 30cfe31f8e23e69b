// The bound of the search over variables: a Lagrangian relaxation, summed in integers.
#pragma once

#include "algorithms/cutting/bounds/smoothing.h"

namespace generalize::cutting {

class Relaxation {
 public:
  Relaxation(const PairTable& table, const Residual& residual, Budget& budget);

  // How far the bound at the current multipliers is above the demand, in fixed point. If that is
  // negative, no answer meets the demand.
  int64_t slack(Smoothing& smoothing, Demand demand);
  // Rules out what would use up that slack (reduced cost fixing). Gives the options dropped.
  size_t fix(Smoothing& smoothing, int64_t slack, Decisions& decisions) const;

  // One point of the score.
  int64_t unit() const { return unit_; }

 private:
  const PairTable& table_;
  const Residual& residual_;
  Budget& budget_;
  int64_t unit_;
  float highest_;  // multiplier
  Array<int64_t> multipliers_;
  Array<int64_t> scores_;
  Array<int64_t> weights_;   // of each option
  Array<int64_t> earnings_;  // of each open node
};

}  // namespace generalize::cutting
