// A bound for common subsequences of many goals: the least of the optima of the first goal's rest
// with each other goal's rest.
#pragma once

#include <vector>

#include "algorithms/problem/problem.h"
#include "base/array.h"

namespace generalize {

struct Sequences {
  Sequences(const TermStore& terms, const std::vector<Goal>& given, const Criteria& criteria,
            Budget& budget);

  // False if a limit came first.
  bool fill_tables(Budget& budget);
  // No common subsequence of the goals from these positions on is worth more.
  Value bound(const std::vector<uint32_t>& from) const;

  const TermStore& store;
  const std::vector<Goal>& goals;
  bool by_tau;
  std::vector<std::vector<uint32_t>> classes;
  std::vector<Array<Value>> tables;  // a row for each rest of the first goal, shortest first
};

}  // namespace generalize
