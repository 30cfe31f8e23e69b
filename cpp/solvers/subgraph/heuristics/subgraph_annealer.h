// Simulated annealing on the mapping. A move draws a pair of edges, and swaps images until the
// mapping matches it. It needs only linear memory, so it serves at any size. ../common_subgraph.h
// defines the words.
#pragma once

#include "base/random.h"
#include "solvers/subgraph/model/hypergraph.h"

namespace generalize {

class SubgraphAnnealer {
 public:
  SubgraphAnnealer(const SubgraphProblem& problem, Budget& budget);

  // One run: it starts from `best`, and cools from warm to cold over `work`. It replaces `best` if
  // it finds a heavier answer, and stops early at one that weighs `enough`.
  void improve(CommonSubgraph& best, Work work, int64_t enough);

 private:
  // A vertex and its image, or an edge and its partner.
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
  Unleased<uint32_t> partner_;  // of each left edge under the mapping, or kNone
  // For each left vertex, the weight of its matched edges that have other ends too.
  Unleased<int64_t> load_;
  int64_t weight_ = 0;

  // These describe the move that is being tried.
  Unleased<Change> old_images_;
  Unleased<Change> new_partners_;
  Unleased<uint64_t> seen_in_move_;  // for each left edge, the last move that looked at it
  uint64_t move_ = 0;
};

}  // namespace generalize
