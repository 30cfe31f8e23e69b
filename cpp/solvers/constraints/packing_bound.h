// Decides by linear programming whether many small components fit side by side.
#pragma once

#include "solvers/constraints/backtracking.h"
#include "solvers/packing.h"

namespace generalize {

// For a network whose variables all differ. A component is a set of open variables that
// constraints connect, and a placement is a set of values that one can take.
class PackingBound {
 public:
  PackingBound(const TableNetwork& network, Budget& budget);

  // Tries afresh, with about so much work. A verdict is of the whole network. Throws LimitReached.
  Verdict run(Work work);
  // Whether a run with more work could give more.
  bool is_open() const { return domains_.has_value(); }
  // After kSolved.
  const Domains& solution() const { return *domains_; }

 private:
  // A row for each value that is used, and before them one for each kind of component.
  struct Placements;

  size_t find_components();
  void sort_into_kinds();
  bool list_placements(uint32_t kind, Placements& placements, Work until);
  Verdict dive(Placements& placements, Work work);
  bool place(Span<uint32_t> column, Placements& placements);

  const TableNetwork& network_;
  Budget& budget_;
  Lists<uint32_t> components_;
  Lists<uint32_t> kinds_;           // components that are copies of each other
  std::optional<Domains> domains_;  // none once more work would not help
};

}  // namespace generalize
