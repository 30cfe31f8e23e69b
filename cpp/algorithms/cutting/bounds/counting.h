// A lower bound on the variables, by counting those that each term of one goal needs. Unlike the
// relaxation it rounds up for each term, which is what stars, trees and cycles need.
#pragma once

#include <array>

#include "algorithms/cutting/model/residual.h"
#include "base/containers/array.h"

namespace generalize::cutting {

// The terms of one goal in groups, each with the fewest variables that stand for its terms in any
// answer. Empty if nothing is known.
struct Quotas {
  Array<uint32_t> group_of_term;
  Array<int64_t> least;
};

class Counting {
 public:
  Counting(const PairTable& table, const Residual& residual, Budget& budget);

  // The fewest variables of any answer, with those that are in.
  int64_t least(size_t side, const Decisions& decisions, const Quotas& quotas);
  // If an answer may have no more than that: rules out each node that would add to it. True if
  // there was one.
  bool fix(size_t side, Decisions& decisions, const Quotas& quotas) const;

 private:
  // Only so many terms of a literal are looked at.
  static constexpr size_t kMostTerms = 6;

  // The terms that the first option of a literal cuts at, and how many of its options do.
  struct Shared {
    uint32_t size = 0;
    uint32_t last_option[kMostTerms];
    uint32_t terms[kMostTerms];
    uint32_t options[kMostTerms];
  };

  uint32_t term_of(uint32_t open, size_t side) const {
    return table_.nodes[residual_.open[open].node].sides[side];
  }
  bool count_users(size_t side, const Decisions& decisions);
  void divide_by_capacity(size_t side);

  const PairTable& table_;
  const Residual& residual_;
  Budget& budget_;
  Array<Shared> shared_;
  Array<uint32_t> needed_;  // of each term: first the literals, and then the further variables
  Array<uint32_t> capacities_;
  Array<uint8_t> is_seen_;                // of each link
  Array<std::array<uint32_t, 2>> users_;  // of each open node
  Array<int64_t> counts_;                 // of each group
};

}  // namespace generalize::cutting
