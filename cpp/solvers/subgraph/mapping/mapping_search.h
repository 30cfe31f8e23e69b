// The mapping search: branch and bound that grows a mapping along the edges. It needs only linear
// memory, and is the faster of the two searches where the graphs are symmetric, or sparse and much
// alike. ../common_subgraph.h defines the words.
//
// It decides the edges of one graph, called side 0, one at a time: an edge is matched with a
// partner on side 1, or given up. Two vertices that the mapping links are mates. An edge is live
// while it can still be matched, and attached if it is live and has a mapped end. The live edges
// are the rest of the problem. They fall into fragments, which are connected through unmapped
// vertices. A survey finds the shape of each fragment, which is its isomorphism class, and its
// orbits, which are the sets of edges or vertices that its symmetries exchange. A piece is a
// connected common subgraph.
//
// both_graphs.h numbers the graphs, partial_mapping.h holds the state of a node and its bound, and
// mapping_space.h branches. This class runs that tree in passes, a turn at a time. A pass looks
// only for answers above its floor, which is set a little below the bound so that it prunes more.
// If it finds none, the floor is the new bound, and the next pass has a lower one.
#pragma once

#include <optional>

#include "solvers/subgraph/mapping/mapping_space.h"
#include "solvers/tree_search.h"

namespace generalize {

class MappingSearch {
 public:
  MappingSearch(const SubgraphProblem& problem, Incumbent<CommonSubgraph>& best, Budget& budget,
                Decided decided);

  // Searches on for about `turn`, and offers what it finds to the incumbent. `bound` is the best
  // known bound on all answers, and the result is one that is no higher.
  int64_t take_turn(int64_t bound, Work turn);
  // Later turns prune with it. It must have been computed for graphs().
  void use_piece_bound(PieceBound pieces) { context_.pieces = std::move(pieces); }

  const BothGraphs& graphs() const { return context_.graphs; }
  // What all its turns have cost.
  Work work() const { return work_; }
  // The bound at the root of the tree.
  int64_t first_bound() const { return root_.bound; }
  bool has_piece_bound() const { return context_.pieces.has_value(); }
  // Whether either graph has few orbits for its edges. The first call costs a survey.
  bool is_symmetric();

 private:
  void start_pass(int64_t bound);
  int64_t continue_pass(int64_t bound, Work work);

  MappingContext context_;
  Budget& budget_;
  MappingSpace::Node root_;
  Work work_ = 0;
  std::optional<bool> is_symmetric_;

  std::optional<TreeSearch<MappingSpace>> pass_;
  int64_t stride_ = 1;  // how far the floor of the pass was set below the bound
  Work work_before_pass_ = 0;
};

}  // namespace generalize
