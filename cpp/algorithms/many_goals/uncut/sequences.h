// A bound for common subsequences of many goals: the least of the optima of the first goal's rest
// with each other goal's rest.
#pragma once

#include "algorithms/problem/problem.h"
#include "base/containers/array.h"

namespace generalize {

struct Sequences {
  Sequences(const TermStore& terms, const Array<Goal>& given, const Criteria& criteria,
            Budget& budget);

  // False if a limit came first.
  bool fill_tables(Budget& budget);
  // No common subsequence of the goals from these positions on is worth more.
  Value bound(const Array<uint32_t>& from) const;

  const TermStore& store;
  const Array<Goal>& goals;
  bool by_tau;
  Unleased<Unleased<uint32_t>> classes;
  Unleased<Array<Value>> tables;  // a row for each rest of the first goal, shortest first
};

}  // namespace generalize
