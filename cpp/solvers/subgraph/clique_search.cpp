#include "solvers/subgraph/clique_search.h"

#include <algorithm>

#include "base/techniques.h"

namespace generalize {
namespace {

// There must be room for the graph as it is built, its copy in the order of the search, and the
// subgraphs of deeper nodes.
constexpr size_t kGraphsAtOnce = 3;

}  // namespace

std::unique_ptr<CliqueSearch> CliqueSearch::make(const SubgraphProblem& problem,
                                                 const std::optional<DegreeBound>& degrees,
                                                 Incumbent<CommonSubgraph>& best, Budget& budget) {
  try {
    Array<EdgePair> pairs(budget);
    size_t ruled_out = 0;
    for (uint32_t edge = 0; edge < problem.left.edge_count(); ++edge) {
      for (const uint32_t partner : problem.right.edges_of_label[problem.left.labels[edge]]) {
        budget.poll_or_throw(4 * problem.left.ends[edge].size());
        if (problem.is_forbidden({edge, partner})) continue;
        if (degrees && degrees->with({edge, partner}) <= best.value()) {
          ++ruled_out;
          continue;
        }
        if (pairs.size() == BitGraph::kMaxSize) return nullptr;
        pairs.push_back({edge, partner});
      }
    }
    if (degrees) budget.count(Technique::kDegreeFilter, ruled_out);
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
      tree_(CliqueSpace(goal_, budget).root(compatibility_graph(problem, pairs_, budget)), budget) {
}

Work CliqueSearch::set_up_work(uint64_t pairs) {
  const uint64_t vertices = std::min<uint64_t>(pairs, BitGraph::kMaxSize);
  return vertices * vertices / 2;
}

int64_t CliqueSearch::take_turn(int64_t bound, Work turn) {
  enough_ = bound;
  const auto make_space = [this](Budget& own) { return CliqueSpace(goal_, own); };
  return std::min(bound, tree_.take_turn(make_space, turn).value_or(0));
}

}  // namespace generalize
