// What the annealers share (simulated annealing, with the Metropolis rule): a move that loses L is
// kept with probability exp(-L / temperature). A heuristic only offers answers, so no proof rests
// on the floating point here.
#pragma once

#include <cmath>
#include <cstdint>

#include "base/random.h"

namespace generalize {

// The most that the next move may lose. Drawing it before the move lets hopeless moves be skipped.
inline double tolerated_loss(double temperature, Random& random) {
  constexpr uint32_t kDraws = 1 << 24;
  return -temperature * std::log(static_cast<float>(random.below(kDraws) + 1) / kDraws);
}

// A temperature that falls evenly over one run.
struct Cooling {
  double at(uint64_t done, uint64_t length) const {
    return warm + (cold - warm) * static_cast<double>(done) / static_cast<double>(length);
  }

  double warm;
  double cold;
};

}  // namespace generalize
