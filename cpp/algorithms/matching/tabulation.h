// A query as a constraint problem, for when backtracking thrashes: each condition becomes the table
// of its solutions.
#pragma once

#include <memory>

#include "algorithms/matching/search.h"

namespace generalize {

class Tabulation {
 public:
  enum class Verdict : uint8_t {
    kSolved,
    kRefuted,
    kPossible,   // no contradiction, but a condition had to be left out
    kTooCostly,  // the tables would take more than the allowance
  };

  // `turns` are as from order_conditions().
  Tabulation(const Query& query, Demands demands, Span<Turn> turns, World& world);

  // Whether a solution has the `values` at the slots `fixed`. Throws LimitReached.
  Verdict solve(const Array<TermId>& values, Span<SlotId> fixed, int64_t allowance);
  // After kSolved, by slot: the values of the shared variables.
  const Array<TermId>& solution() { return search_.values(); }

 private:
  class Attempt;

  uint32_t shape_of(const Condition& lookup);
  uint32_t routine(uint32_t condition, const Array<SlotId>& known);

  const Query& query_;
  const Demands demands_;
  World& world_;
  Plan plan_;
  Search search_;
  Selectivity selectivity_;
  Array<uint32_t> conditions_;
  Array<uint32_t> shapes_;      // in step with those; equal for lookups that are variants
  Numbering paths_;             // numbers sequences, one element at a time
  FlatMap<uint32_t> routines_;  // by the path of a condition and what it knows
  Array<uint32_t> places_;      // by slot: where a variable is among those of a lookup
};

}  // namespace generalize
