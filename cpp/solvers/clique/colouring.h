// The bound of the clique search: which vertices must be branched on.
//
// A clique has at most one vertex of each colour class. So the first classes, up to the weight that
// may be spared, can't give a better clique on their own, and only the other vertices are branches.
#pragma once

#include <cstdint>

#include "base/containers/array.h"
#include "solvers/clique/bit_graph.h"

namespace generalize {

struct CliqueBranch {
  uint32_t vertex;
  int64_t bound;  // on the cliques of all vertices but the later branches
};

class Colouring {
 public:
  explicit Colouring(Budget& budget) : budget_(budget) {}

  // Every clique in `set` that weighs more than `spare` holds one of the `branches`.
  void find_branches(const BitGraph& graph, const bits::Word* set, int64_t spare,
                     Array<CliqueBranch>& branches);

 private:
  template <size_t kWords>
  friend class ColouringKernel;

  Budget& budget_;
  Unleased<bits::Word> sets_;
  Unleased<int64_t> residue_;
  Unleased<uint32_t> members_;
};

}  // namespace generalize
