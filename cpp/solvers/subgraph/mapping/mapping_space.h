// The tree of the search over mappings.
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

  GraphPair graphs;
  Incumbent<CommonSubgraph>& best;
  Transpositions transpositions;
  // These three may be set between turns.
  int64_t floor = 0;  // answers up to it are not sought
  int64_t enough = INT64_MAX;
  std::optional<PieceBound> pieces;
  // A node is surveyed once its subtree has cost this many surveys. A lower figure finds more to
  // drop, and wastes more where there is nothing.
  uint64_t surveys_per_subtree = 8;
  // In steps, lately.
  std::atomic<uint64_t> survey_cost;
};

class MappingSpace {
 public:
  // The branches taken so far, newest first. Nodes share them.
  struct Choice;
  struct Node {
    std::shared_ptr<Choice> last;
    uint32_t depth = 0;
    int64_t bound = 0;

    // The branches: each partner of the edge, and then giving it up.
    uint32_t edge = kNone;
    PartialMatch::Cursor cursor;
    uint32_t only_partner = kNone;  // if one is known to be best
    bool is_one_form_enough = false;
    Array<uint32_t> skipped;  // partners, ascending
    Array<uint32_t> orbit;    // to be given up with the edge
    bool is_exhausted = false;

    bool is_surveyed = false;
    uint32_t children = 0;
    uint64_t opened_at = 0;  // by the clock of the Space
  };

  MappingSpace(MappingContext& context, Budget& budget);

  Node root();
  Branch branch(Node& parent, Node& child);
  static int64_t bound(const Node& node) { return node.bound; }

 private:
  void open(Node& node);
  bool is_pendant(uint32_t edge) const;
  void survey(Node& node);
  std::optional<PartialMatch::Partner> next_partner(Node& node) const;
  void apply(const Choice& choice);
  void move_to(const Node& node);

  MappingContext& context_;
  const GraphPair& graphs_;
  Budget& budget_;
  PartialMatch match_;
  std::shared_ptr<Choice> current_;
  Array<PartialMatch::Mark> marks_;  // before each choice up to current_
  Survey survey_;
  uint64_t clock_ = 0;  // in steps
};

}  // namespace generalize
