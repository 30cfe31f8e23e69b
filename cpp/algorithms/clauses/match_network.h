// Subsumption as a constraint problem: a variable for each unbound variable of the patterns, a
// value for each term that one can stand for, and a constraint for each pattern. Function symbols
// are gone by then, because a table holds only what the variables are matched to.
#pragma once

#include "algorithms/clauses/goal_index.h"
#include "base/array.h"
#include "solvers/constraints/table_network.h"

namespace generalize {

// Binds each pattern that has just one match, and keeps the others. False if one has none.
// Throws LimitReached.
bool bind_determinate(Goal& patterns, GoalIndex& index, Matcher& matcher, Budget& budget);

class MatchNetwork {
 public:
  // The matcher is left as it was. Throws LimitReached.
  MatchNetwork(const Goal& patterns, GoalIndex& index, Matcher& matcher, Budget& budget);

  // False if some pattern has no match, and then the rest is unfinished.
  bool possible = true;
  TableNetwork network;
  Array<TermId> variables;
  Array<TermId> values;
  Numbering value_numbers;

 private:
  bool fill(Table& table, TermId pattern, const Array<TermId>& unbound, GoalIndex& index,
            Matcher& matcher, Budget& budget);
};

}  // namespace generalize
