// Simulated annealing on the vertex mapping. It needs no graph of pairs, so it serves at any size.
#pragma once

#include "base/random.h"
#include "solvers/subgraph/model/hypergraph.h"

namespace generalize {

class SubgraphAnnealer {
 public:
  SubgraphAnnealer(const SubgraphProblem& problem, Budget& budget);

  // Cools once, over `moves` moves, starting from `best`, which it replaces if it finds better.
  // Stops early on reaching `enough`.
  void improve(CommonSubgraph& best, uint64_t moves, int64_t enough);

 private:
  struct Change {
    uint32_t index;
    uint32_t value;
  };

  void start_from(const CommonSubgraph& subgraph);
  uint32_t pick_partner(uint32_t edge);
  void set_partner(uint32_t edge, uint32_t partner);
  double likely_loss(EdgePair pair) const;
  void try_pair(EdgePair pair, double allowed_loss);
  void set_image(uint32_t vertex, uint32_t image);
  uint32_t partner_now(uint32_t edge) const;
  void save(CommonSubgraph& best) const;

  const SubgraphProblem& problem_;
  Budget& budget_;
  EdgeIndex right_index_;
  Random random_;
  Mapping mapping_;
  Array<uint32_t> partner_;  // of each left edge, under the mapping
  // Of each left vertex: the weight of its matched edges with several ends.
  Array<int64_t> load_;
  int64_t weight_ = 0;
  Array<Change> old_images_;
  Array<Change> new_partners_;
  Array<uint64_t> seen_in_move_;
  uint64_t move_ = 0;
};

}  // namespace generalize
