// A query as a constraint problem, for when backtracking thrashes: each condition becomes the table
// of its solutions.
#pragma once

#include <optional>

#include "algorithms/matching/search.h"
#include "solvers/constraints/table_network.h"

namespace generalize {

// A network, and what its numbers stand for. Function symbols are gone, because a table holds only
// what the variables are matched to. So are the variables that can have just one value.
struct Tables {
  explicit Tables(Budget& budget) : network(budget), value_numbers(budget) {}

  TermId term(uint32_t value) const { return second_of(values[value]); }
  // nullptr if no table holds the term.
  const uint32_t* value(TermId term) const { return value_numbers.find(pair_key(0, term)); }

  TableNetwork network;  // not finished
  Array<SlotId> variables;
  Array<uint64_t> values;  // whether each is the position of a literal, and that or the term
  Numbering value_numbers;
};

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

  // The network of a query of lookups, or nothing if one has no match. No table is narrowed, so
  // variants share theirs: a clause that is matched with itself has many.
  std::optional<Tables> whole_tables(const Array<TermId>& given);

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
