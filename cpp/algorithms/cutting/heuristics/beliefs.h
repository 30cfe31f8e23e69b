// Guesses good answers from the table of pairs, long before the bound is tight. It proves nothing.
// ../optimizer.h defines the words.
#pragma once

#include "algorithms/cutting/model/aim.h"
#include "algorithms/cutting/model/pair_table.h"
#include "base/random.h"

namespace generalize::cutting {

// A guess is some sweeps of belief propagation, whose estimates are then rounded to an answer.
struct GuessSchedule {
  uint32_t sweeps;
  // Chance adds at most this to the logarithm of a weight.
  double noise;
  // By the last sweep, the weight of a certain candidate is raised by e to this power.
  double reinforcement;
};
// The first settles soon. The second takes longer, and ends elsewhere each time.
constexpr GuessSchedule kDirectGuess{24, 0.2, 4};
constexpr GuessSchedule kRoamingGuess{40, 1.5, 2};

// Guesses once, and again until it has done so much work. Gives the number of answers that improved
// `best`. Each sweep is a step of the budget. It does nothing if memory is short.
uint32_t guess(const PairTable& table, const Aim& aim, Incumbent<Answer>& best, Work work,
               GuessSchedule schedule, Random& random, Budget& budget);

}  // namespace generalize::cutting
