// Makes an answer of a fractional one. Where no node is open, that answer is the best there is.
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

  // `usage` says for each open node how much the fractional answer cuts there. The answer lists no
  // variable that is given.
  void offer(Span<float> usage, const Decisions& decisions);

 private:
  void allow_best_variables();
  bool pair_literals(const Decisions& decisions);
  void take(const Residual::Option& option);
  std::optional<Answer> read_answer(const Decisions& decisions);

  const PairTable& table_;
  const Residual& residual_;
  const Aim& aim_;
  Incumbent<Answer>& best_;
  Budget& budget_;
  int64_t unit_;
  SparseMatching matching_;
  // Of each open node.
  Array<float> weights_;
  Array<int64_t> costs_;
  Array<uint8_t> is_cut_;
  // Of each conjunction.
  Array<int64_t> scores_;
  Array<uint8_t> is_taken_;
  // Of each node of the table.
  Array<Value> values_;
  Array<uint8_t> is_reached_;

  Array<uint32_t> chosen_;  // candidates
  Value value_ = 0;
};

}  // namespace generalize::cutting
