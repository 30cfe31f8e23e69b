// Turns a query into a constraint problem, for when backtracking thrashes. Each condition becomes a
// table, with a column for each variable that it shares and a row for each of its solutions. The
// solver of solvers/constraints/ then looks for values that all tables allow. prover.h defines the
// words.
#pragma once

#include <optional>

#include "algorithms/matching/search.h"
#include "solvers/constraints/table_network.h"

namespace generalize {

// A network, and what its numbers stand for. It has no function symbols, because a table holds only
// what the variables are matched to. It also lacks the variables that can have just one value.
struct Tables {
  explicit Tables(Budget& budget) : network(budget), value_numbers(budget) {}

  TermId term(uint32_t value) const { return second_of(values[value]); }
  // Gives the network's number for a term, or nullptr if no table holds it.
  const uint32_t* value(TermId term) const { return value_numbers.find(pair_key(0, term)); }

  // TableNetwork::finish() has not been called on it.
  TableNetwork network;
  // Each variable of the network has its slot here.
  Unleased<SlotId> variables;
  // Each value of the network is the pair of 0 and a term or, when order counts, the pair of 1 and
  // the position of a row.
  Unleased<uint64_t> values;
  Numbering value_numbers;
};

class Tabulation {
 public:
  enum class Result : uint8_t {
    kSolved,
    kRefuted,
    kPossible,   // The tables have a solution, but some condition has no table.
    kTooCostly,  // Making the tables would take more than the allowance.
  };

  // The tables are made in `order`, which must put each condition after those that bind its inputs.
  Tabulation(const Query& query, Demands demands, Span<OrderEntry> order, World& world);

  // Decides whether the query has a solution that agrees with `values` at the slots `fixed`. The
  // allowance bounds the making of the tables, and not the solver. Throws LimitReached.
  Result solve(const Array<TermId>& values, Span<SlotId> fixed, Work allowance);
  // After kSolved, this has the value of each shared variable at its slot.
  const Array<TermId>& solution() { return search_.values(); }

  // Gives the network of a query of lookups without solving it, or nullopt if a lookup has no
  // match. No table is narrowed, so lookups that are variants share one, as many do when a clause
  // is matched with itself.
  std::optional<Tables> whole_tables(const Array<TermId>& given);

 private:
  class Attempt;

  // Two lookups have the same shape if they are variants: equal but for the names of variables.
  uint32_t shape_of(const Condition& lookup);
  // Gives the routine that lists the solutions of one condition, and compiles it on first use.
  uint32_t routine(uint32_t condition, const Array<SlotId>& known);

  const Query& query_;
  const Demands demands_;
  World& world_;
  Plan plan_;
  Search search_;
  Selectivity selectivity_;
  Unleased<uint32_t> conditions_;
  Unleased<uint32_t> shapes_;  // Each of those conditions has its shape here.
  SequenceNumbering shape_numbers_;
  // A routine is numbered by its known variables and its condition, and routines_ has its start.
  SequenceNumbering routine_numbers_;
  Array<uint32_t> routines_;
  Unleased<uint32_t> sequence_;
  // For shape_of(): the variables and compounds of a lookup are numbered in the order in which they
  // come.
  Unleased<uint32_t> ranks_;
};

}  // namespace generalize
