// The search over variables, which solves apart what has come to be independent.
#pragma once

#include "algorithms/cutting/exact/variable_search.h"

namespace generalize::cutting {

class SplittingSpace {
 public:
  using Node = Subproblem;

  // Symmetry is used unless the answers are restricted to a vicinity. `quotas` may be missing.
  SplittingSpace(const PairTable& table, const Aim& aim, Incumbent<Answer>& best,
                 bool uses_symmetry, const std::array<Quotas, 2>* quotas, Budget& budget);

  Branch branch(Node& parent, Node& child);
  int64_t bound(const Node& node) const { return space_.bound(node); }

 private:
  enum class Solved : uint8_t { kYes, kInfeasible, kTooHard };

  uint32_t vertex_of(size_t side, uint32_t literal) const {
    return side == 0 ? literal : static_cast<uint32_t>(table_.required[0].size()) + literal;
  }
  void connect(const Decisions& decisions);
  std::optional<Branch> solve_minor_parts(Node& node);
  Solved solve_part(uint32_t part, Node& node);

  const PairTable& table_;
  const Aim& aim_;
  Budget& budget_;
  Orbits orbits_;
  Orbits* used_orbits_;
  VariableSpace space_;
  UnionFind parts_;         // of the literals of both goals
  Array<uint32_t> owners_;  // of each open node of the table: a literal that may cut there
  Array<uint32_t> sizes_;
  uint64_t steps_for_a_part_;
  uint64_t debt_ = 0;  // steps to take before the next attempt
};

}  // namespace generalize::cutting
