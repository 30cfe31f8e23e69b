// Two pairs of edges are adjacent when one mapping can match both (the association graph, or
// modular product). Agreement of each two pairs is agreement of all, so cliques are common
// subgraphs.
#include "solvers/subgraph/clique_search.h"

#include <algorithm>

namespace generalize {
namespace {

constexpr uint64_t kFirstCliqueSteps = 400;
// The graph as built, the graph in order, and room for subgraphs.
constexpr size_t kGraphsAtOnce = 3;

}  // namespace

std::unique_ptr<CliqueSearch> CliqueSearch::make(const SubgraphProblem& problem,
                                                 const std::optional<DegreeBound>& degrees,
                                                 Incumbent<CommonSubgraph>& best, Budget& budget) {
  try {
    Array<EdgePair> pairs(budget);
    for (uint32_t edge = 0; edge < problem.left.edge_count(); ++edge) {
      for (const uint32_t partner : problem.right.edges_of_label[problem.left.labels[edge]]) {
        budget.poll_or_throw(4 * problem.left.ends[edge].size());
        if (problem.is_forbidden({edge, partner}) ||
            (degrees && degrees->with({edge, partner}) <= best.value()))
          continue;
        if (pairs.size() == BitGraph::kMaxSize) return nullptr;
        pairs.push_back({edge, partner});
      }
    }
    if (!budget.fits(kGraphsAtOnce * BitGraph::bytes(pairs.size()))) return nullptr;
    return std::make_unique<CliqueSearch>(problem, std::move(pairs), best, budget);
  } catch (const OverMemoryLimit&) {
    return nullptr;
  }
}

CliqueSearch::CliqueSearch(const SubgraphProblem& problem, Array<EdgePair> pairs,
                           Incumbent<CommonSubgraph>& best, Budget& budget)
    : best_(best),
      pairs_(std::move(pairs)),
      goal_{[this] { return best_.value() >= enough_ ? INT64_MAX : best_.value(); },
            [this](int64_t weight, const Array<uint32_t>& clique) {
              CommonSubgraph found{{}, weight};
              for (const uint32_t pair : clique) found.pairs.push_back(pairs_[pair]);
              best_.offer(weight, found);
            }},
      turns_(
          CliqueSpace(goal_, budget).root(compatibility_graph(problem, pairs_, budget)),
          [this](Budget& own) { return CliqueSpace(goal_, own); }, kFirstCliqueSteps, budget) {}

int64_t CliqueSearch::take_turn(int64_t bound) {
  enough_ = bound;
  return std::min(bound, turns_.take().value_or(0));
}

}  // namespace generalize
