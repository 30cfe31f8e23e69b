// A lower bound on the number of variables, which counts those that each term of one goal needs.
// Unlike the relaxation it rounds up for each term, and so it is much stronger on stars, trees and
// cycles. ../optimizer.h defines the words.
#pragma once

#include <array>

#include "algorithms/cutting/model/residual.h"
#include "base/containers/array.h"

namespace generalize::cutting {

// What probing has proved about one goal: its terms fall into groups, and every answer has at least
// `least[group]` variables that stand for terms of a group. It is empty if nothing is known.
struct Quotas {
  Unleased<uint32_t> group_of_term;
  Unleased<int64_t> least;
};

class Counting {
 public:
  Counting(const PairTable& table, const Residual& residual, Budget& budget);

  // Gives a lower bound on the variables of any answer, counting the sites that are in.
  int64_t least(size_t side, const Decisions& decisions, const Quotas& quotas);
  // Call this after least(), if no answer with more variables than that is wanted. It rules out
  // each site that would add to the count, and gives true if there was one.
  bool fix(size_t side, Decisions& decisions, const Quotas& quotas) const;

 private:
  // Only so many terms of a literal are looked at.
  static constexpr size_t kMostTerms = 6;

  // The terms that the first candidate of a literal has to cut at, and for each of them, how many
  // of the literal's candidates have to. `last_candidate` keeps one from being counted twice.
  struct Shared {
    uint32_t size = 0;
    uint32_t last_candidate[kMostTerms];
    uint32_t terms[kMostTerms];
    uint32_t candidates[kMostTerms];
  };

  uint32_t term_of(uint32_t open, size_t side) const {
    return table_.sites[residual_.open[open].site].term_numbers[side];
  }
  bool count_users(size_t side, const Decisions& decisions);
  void divide_by_capacity(size_t side);

  const PairTable& table_;
  const Residual& residual_;
  Budget& budget_;
  Array<Shared> shared_;
  // For each term, count_users() counts the literals that must cut at it. divide_by_capacity()
  // turns that into the number of further variables that they need.
  Array<uint32_t> needed_;
  // One variable for a term can serve at most so many matches.
  Array<uint32_t> capacities_;
  Array<uint8_t> is_seen_;  // Each link has one.
  // It counts for each open site the literals of each goal that could cut there.
  Array<std::array<uint32_t, 2>> users_;
  // It counts the variables of each group of the quotas.
  Array<int64_t> counts_;
};

}  // namespace generalize::cutting
