// The tree of the mapping search, as a Space for TreeSearch. mapping_search.h defines the words.
#pragma once

#include <atomic>
#include <memory>

#include "base/containers/array.h"
#include "solvers/incumbent.h"
#include "solvers/subgraph/mapping/piece_bound.h"
#include "solvers/subgraph/mapping/transpositions.h"
#include "solvers/tree_search.h"

namespace generalize {

// What the threads and the turns of one search share.
struct MappingContext {
  MappingContext(const SubgraphProblem& problem, Incumbent<CommonSubgraph>& incumbent,
                 Budget& budget, Decided decided);

  int64_t to_beat() const { return std::max(best.value(), floor); }

  BothGraphs graphs;
  Incumbent<CommonSubgraph>& best;
  Transpositions transpositions;
  // The next three change only between turns, so threads read them freely.
  int64_t floor = 0;           // answers that weigh this much or less are not sought
  int64_t enough = INT64_MAX;  // an incumbent of this weight is optimal, and ends the search
  std::optional<PieceBound> pieces;
  // A running mean of what the latest surveys cost.
  std::atomic<Work> survey_cost;
};

// A Space keeps one PartialMapping, and moves it to whichever node it is asked to branch on.
class MappingSpace {
 public:
  // One branch that was taken. It points to the one before, so a node and its descendants share
  // the path from the root.
  struct Decision;
  struct Node {
    std::shared_ptr<Decision> last;  // null at the root
    uint32_t depth = 0;
    int64_t bound = 0;

    // The branches match this edge with each of its partners in turn, and the last gives it up.
    uint32_t edge = kNone;
    PartialMapping::Cursor cursor;
    // Cancellation may show that one partner is best. The edge is then never given up.
    uint32_t only_partner = kNone;
    bool is_one_form_enough = false;  // all forms of that partner leave the same rest
    Unleased<uint32_t> skipped;       // ascending: the partners in the orbit of an earlier partner
    Unleased<uint32_t> orbit;         // the edge's own orbit, which is given up with it
    bool is_exhausted = false;

    bool is_surveyed = false;
    uint32_t children = 0;  // how many it has opened
    Work opened_at = 0;     // the Budget::work() of the thread that opened it
  };

  MappingSpace(MappingContext& context, Budget& budget);

  Node root();
  Branch branch(Node& parent, Node& child);
  static int64_t bound(const Node& node) { return node.bound; }

 private:
  void open(Node& node);
  bool is_pendant(uint32_t edge) const;
  void cancel_with_pendant(Node& node);
  void survey(Node& node);
  void cancel_fragment(Node& node);
  void prune_by_orbits(Node& node);
  std::optional<PartialMapping::Partner> next_partner(Node& node) const;
  void apply(const Decision& decision);
  void move_to(const Node& node);

  MappingContext& context_;
  const BothGraphs& graphs_;
  Budget& budget_;
  PartialMapping mapping_;
  std::shared_ptr<Decision> current_;  // the last decision that mapping_ reflects
  Array<PartialMapping::Mark> marks_;  // the state before each decision up to current_
  Survey survey_;
  // A node is surveyed once its subtree has cost as much as this many surveys. A lower number finds
  // more to prune, and wastes more where there is nothing.
  uint64_t patience_;
  bool may_survey_;
  bool may_cancel_pendants_;
};

}  // namespace generalize
