// Guesses good answers from the table of pairs, long before the bound is tight. It proves nothing.
#pragma once

#include "algorithms/cutting/model/aim.h"
#include "algorithms/cutting/model/pair_table.h"
#include "base/random.h"

namespace generalize::cutting {

struct GuessSchedule {
  uint32_t sweeps;
  double noise;          // the most that chance adds to the logarithm of a weight
  double reinforcement;  // the logarithm of the favour that a certain pair has at the end
};
// The first settles soon. The second takes longer, and ends elsewhere each time.
constexpr GuessSchedule kDirectGuess{24, 0.2, 4};
constexpr GuessSchedule kRoamingGuess{40, 1.5, 2};

// Offers up to `runs` answers. Each sweep is a step of the budget. Does nothing if memory is short.
void guess(const PairTable& table, const Aim& aim, Incumbent<Answer>& best, uint32_t runs,
           GuessSchedule schedule, Random& random, Budget& budget);

}  // namespace generalize::cutting
