// Uses the symmetries of the two goals to skip branches that mirror one already searched.
// ../optimizer.h defines the words.
#pragma once

#include <array>
#include <memory>

#include "algorithms/cutting/model/residual.h"
#include "base/containers/union_find.h"

namespace generalize::cutting {

// Each thread needs its own. It looks at the goals only when first asked, so a search that never
// branches pays nothing.
class Orbits {
 public:
  Orbits(const PairTable& table, Budget& budget);
  Orbits(Orbits&& other) noexcept;
  ~Orbits();

  // The site has just been ruled out. This rules out each open site that it is mapped to by a
  // symmetry which keeps all variables in place, and gives their number.
  size_t rule_out_twins(uint32_t site, const Residual& residual, Decisions& decisions);

  // Until the next call, symmetries must map these literals of one goal onto themselves.
  void confine(size_t side, Span<uint32_t> literals);
  // Joins the parts of one goal that a symmetry which keeps all variables maps onto each other.
  void join_images(size_t side, const Lists<uint32_t>& parts, const Decisions& decisions,
                   UnionFind& joined);

 private:
  struct GoalSymmetry;

  GoalSymmetry& goal(size_t side);
  GoalSymmetry& stabilizer(size_t side, const Decisions& decisions);

  const PairTable& table_;
  Budget& budget_;
  std::array<std::unique_ptr<GoalSymmetry>, 2> goals_;
};

}  // namespace generalize::cutting
