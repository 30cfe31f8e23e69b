// An exact search over vertex mappings, in linear memory, for problems whose graph of pairs does
// not fit. Its bound is weak: it serves to finish when nearly everything can be matched.
#pragma once

#include <memory>
#include <vector>

#include "solvers/incumbent.h"
#include "solvers/subgraph/hypergraph.h"
#include "solvers/tree_search.h"

namespace generalize {

class MappingSpace {
 public:
  // The images chosen so far, newest first. Nodes share them.
  struct Choice;
  struct Node {
    std::shared_ptr<Choice> last;
    uint32_t depth = 0;
    uint32_t next_image = 0;  // the number of right vertices stands for none
    int64_t bound = 0;
  };

  MappingSpace(const SubgraphProblem& problem, Incumbent<CommonSubgraph>& best, int64_t enough,
               Budget& budget);

  Branch branch(Node& parent, Node& child);
  static int64_t bound(const Node& node) { return node.bound; }

 private:
  void move_to(const Node& node);
  void decide(uint32_t image);
  void undo();
  bool can_match(uint32_t edge, uint32_t image) const;
  void set_lost(uint32_t edge, bool lost);

  const SubgraphProblem& problem_;
  Incumbent<CommonSubgraph>& best_;
  int64_t enough_;
  Budget& budget_;
  EdgeIndex right_index_;
  std::vector<uint32_t> order_;
  Mapping mapping_;
  std::vector<bool> is_lost_;
  std::vector<size_t> alive_of_label_;
  std::vector<std::vector<uint32_t>> lost_at_depth_;
  std::shared_ptr<Choice> current_;
  int64_t bound_;
};

}  // namespace generalize
