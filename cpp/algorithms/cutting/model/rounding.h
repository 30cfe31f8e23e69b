// Turns a fractional answer, which says how much each open site is cut, into a valid one. If no
// site is open, the result is the best answer of the subproblem, so this also solves the leaves of
// the search. ../optimizer.h defines the words.
#pragma once

#include <optional>

#include "algorithms/cutting/model/aim.h"
#include "algorithms/cutting/model/residual.h"
#include "solvers/sparse_matching.h"

namespace generalize::cutting {

class Rounding {
 public:
  Rounding(const PairTable& table, const Residual& residual, const Aim& aim,
           Incumbent<Answer>& best, Budget& budget);

  // Offers an answer to the incumbent, and gives true if it was taken. `usage` says for each open
  // site how much the fractional answer cuts there. The answer lists no site that is kGiven.
  bool offer(Span<float> usage, const Decisions& decisions);

 private:
  void allow_best_variables();
  bool pair_literals(const Decisions& decisions);
  void take(const Residual::Candidate& candidate);
  std::optional<Answer> read_answer(const Decisions& decisions);

  const PairTable& table_;
  const Residual& residual_;
  const Aim& aim_;
  Incumbent<Answer>& best_;
  Budget& budget_;
  // A point of value scores this much.
  int64_t unit_;
  SparseMatching matching_;
  // These have an item for each open site.
  Array<float> weights_;
  Array<int64_t> costs_;
  Array<uint8_t> is_cut_;
  // These have an item for each way.
  Array<int64_t> scores_;
  Array<uint8_t> is_taken_;
  // These have an item for each site of the table.
  Array<Value> values_;
  Array<uint8_t> is_reached_;

  // These are the candidates of the answer, as the table numbers them.
  Array<uint32_t> chosen_;
  Value value_ = 0;
};

}  // namespace generalize::cutting
