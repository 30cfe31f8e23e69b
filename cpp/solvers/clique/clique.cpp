// Greedy colouring is only as good as the vertex order, and degeneracy order beats the others that
// were tried several times over. So a node with many branches gets a graph of its own, in its own
// degeneracy order, which also makes its sets narrower.
#include "solvers/clique/clique.h"

#include "base/techniques.h"

namespace generalize {
namespace {

constexpr size_t kReorderFromBranches = 14;

// Deep in a large graph a vertex rules out few others, and a new order would be much like the old.
bool is_worth_reordering(const CliqueSpace::Node& node) {
  if (node.branches.size() < kReorderFromBranches) return false;
  const size_t count = bits::count(node.candidates.data(), node.graph->words);
  return 8 * count <= 7 * size_t{node.graph->size};
}

}  // namespace

CliqueSpace::Node CliqueSpace::root(const BitGraph& graph) {
  Node node;
  node.candidates.resize(graph.words);
  bits::fill(node.candidates.data(), graph.size);
  reorder(node, graph);
  return node;
}

void CliqueSpace::reorder(Node& node, const BitGraph& graph) {
  const Array<uint32_t> order = graph.degeneracy_order(node.candidates.data(), budget_);
  node.graph = std::make_shared<const BitGraph>(graph.induced(order, budget_));
  node.candidates.assign(node.graph->words, 0);
  bits::fill(node.candidates.data(), node.graph->size);
  colouring_.find_branches(*node.graph, node.candidates.data(), goal_.best() - node.weight,
                           node.branches);
}

Branch CliqueSpace::branch(Node& parent, Node& child) {
  if (parent.branches.empty() || bound(parent) <= goal_.best()) return Branch::kExhausted;
  const BitGraph& graph = *parent.graph;
  const uint32_t vertex = parent.branches.back().vertex;
  parent.branches.pop_back();
  bits::reset(parent.candidates.data(), vertex);
  budget_.poll(64 * graph.words);

  child.weight = parent.weight + graph.weight(vertex);
  child.candidates.resize(graph.words);
  const bits::Word* neighbours = graph.row(vertex);
  for (size_t i = 0; i < graph.words; ++i)
    child.candidates[i] = parent.candidates[i] & neighbours[i];
  const int64_t spare = goal_.best() - child.weight;
  colouring_.find_branches(graph, child.candidates.data(), spare, child.branches);
  if (spare >= 0 && child.branches.empty()) return Branch::kClosed;

  child.clique = parent.clique;
  child.clique.push_back(graph.names[vertex]);
  if (spare < 0) goal_.offer(child.weight, child.clique);
  if (child.graph != parent.graph) child.graph = parent.graph;
  if (spare > 0 && budget_.uses(Technique::kCliqueReordering, is_worth_reordering(child))) {
    try {
      const size_t before = child.branches.size();
      reorder(child, graph);
      budget_.count(Technique::kCliqueReordering, before - std::min(before, child.branches.size()));
    } catch (const OverMemoryLimit&) {
      // The parent's order will do.
    } catch (const LimitReached&) {
      // The search stops before its next step.
    }
  }
  return Branch::kOpen;
}

}  // namespace generalize
