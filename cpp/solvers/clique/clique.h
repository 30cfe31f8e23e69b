// Maximum weight clique, by branch and bound on bitsets. A node has a clique, and its candidates
// are the vertices that are adjacent to all of it. A branch adds one candidate. A colouring of the
// candidates bounds what they can add, and says which of them need a branch (colouring.h).
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "base/containers/array.h"
#include "solvers/clique/colouring.h"
#include "solvers/tree_search.h"

namespace generalize {

// Where a search finds the weight to beat, and leaves better cliques. Threads share it.
struct CliqueGoal {
  std::function<int64_t()> best;
  std::function<void(int64_t weight, const Array<uint32_t>& names)> offer;
};

class CliqueSpace {
 public:
  struct Node {
    std::shared_ptr<const BitGraph> graph;
    Unleased<bits::Word> candidates;
    Unleased<CliqueBranch> branches;
    Unleased<uint32_t> clique;  // by BitGraph::names, since `graph` may be a renumbered subgraph
    int64_t weight = 0;
  };

  CliqueSpace(const CliqueGoal& goal, Budget& budget)
      : goal_(goal), budget_(budget), colouring_(budget) {}

  Node root(const BitGraph& graph);
  Branch branch(Node& parent, Node& child);
  static int64_t bound(const Node& node) {
    if (node.branches.empty()) return node.weight;
    return node.weight + std::min(node.branches.back().bound, INT64_MAX - node.weight);
  }

 private:
  void reorder(Node& node, const BitGraph& graph);

  const CliqueGoal& goal_;
  Budget& budget_;
  Colouring colouring_;
};

}  // namespace generalize
