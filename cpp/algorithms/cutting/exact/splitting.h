// The search of variable_search.h, with one more step before each branching. Once some sites are
// decided, the literals may fall into parts that share no candidate and no open site, and whose
// sites do not clash. Searching such parts together would multiply their trees. So all but the
// largest are solved on the spot, each by a search of its own, and their sites are fixed as it
// finds best. ../optimizer.h defines the words.
#pragma once

#include "algorithms/cutting/exact/variable_search.h"

namespace generalize::cutting {

class SplittingSpace {
 public:
  using Node = Subproblem;

  // `uses_symmetry` must be false if the answers are restricted to a vicinity, which a symmetry
  // need not keep. `quotas` may be null.
  SplittingSpace(const PairTable& table, const Aim& aim, Incumbent<Answer>& best,
                 bool uses_symmetry, const std::array<Quotas, 2>* quotas, Budget& budget);

  Branch branch(Subproblem& parent, Subproblem& child);
  int64_t bound(const Subproblem& subproblem) const { return space_.bound(subproblem); }

 private:
  enum class Solved : uint8_t { kYes, kInfeasible, kTooHard };

  uint32_t vertex_of(size_t side, uint32_t literal) const {
    return side == 0 ? literal : static_cast<uint32_t>(table_.required[0].size()) + literal;
  }
  void connect(const Decisions& decisions);
  std::optional<Branch> solve_minor_parts(Subproblem& subproblem);
  Solved solve_part(uint32_t part, Subproblem& subproblem);

  const PairTable& table_;
  const Aim& aim_;
  Budget& budget_;
  Orbits orbits_;
  Orbits* used_orbits_;
  VariableSpace space_;
  // Its items are the literals of both goals, numbered by vertex_of().
  UnionFind parts_;
  // For each open site of the table, it holds some left literal that may cut there.
  Array<uint32_t> owners_;
  Array<uint32_t> sizes_;
  // A search of one part may take this much work.
  Work allowance_;
  // After a part was too hard, none is tried until the work of this thread reaches this.
  Work next_attempt_ = 0;
};

}  // namespace generalize::cutting
