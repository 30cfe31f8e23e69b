// Annealing and an exact search take turns of growing length. The exact search is several times
// faster once its incumbent is optimal, which annealing achieves early; and a stop at any moment
// finds a good answer. Annealing's share shrinks as the search goes on.
#include "solvers/subgraph/common_subgraph.h"

#include <algorithm>

#include "solvers/clique/clique.h"
#include "solvers/subgraph/degree_bound.h"
#include "solvers/subgraph/mapping_search.h"
#include "solvers/subgraph/pair_graph.h"
#include "solvers/subgraph/subgraph_annealer.h"
#include "solvers/turns.h"

namespace generalize {
namespace {

constexpr uint64_t kFirstSearchSteps = 400;
constexpr uint64_t kFirstMoves = 2000;
constexpr uint64_t kFirstMovesPerEdge = 20;
// Turns of annealing double up to this many moves for each pair of edges, and then grow slowly.
constexpr uint64_t kAmpleMoves = 16;
constexpr size_t kPairsPerMove = 8000;
constexpr size_t kMostPairsCounted = 16 * kPairsPerMove;

class Portfolio {
 public:
  Portfolio(const SubgraphProblem& problem, const SubgraphRequest& request, Budget& budget)
      : problem_(problem),
        request_(request),
        budget_(budget),
        bound_(request.ceiling),
        best_(std::max(request.start.weight, request.floor), request.start),
        annealed_(request.start),
        moves_(std::max<uint64_t>(kFirstMoves, kFirstMovesPerEdge * problem.left.edge_count())) {}

  BoundedSubgraph run() {
    constexpr size_t kDegreeBoundFromPairs = 256;
    const size_t pairs = problem_.pair_count();
    const std::optional<DegreeBound> degrees =
        pairs >= kDegreeBoundFromPairs && is_open() ? anneal_and_bound(pairs) : std::nullopt;
    try {
      if (is_open()) search(degrees);
    } catch (const LimitReached&) {
      // The graph was not ready in time.
    }
    return {best_.answer(), std::max(bound_, best_.value())};
  }

 private:
  bool is_open() const {
    if (request_.report) request_.report(best_.answer().weight, std::max(bound_, best_.value()));
    return best_.value() < bound_ && !budget_.stopped();
  }

  uint64_t anneal() {
    if (!annealer_) annealer_.emplace(problem_, budget_);
    if (annealed_.weight < best_.answer().weight) annealed_ = best_.answer();
    annealer_->improve(annealed_, moves_, bound_);
    best_.offer(annealed_.weight, annealed_);
    const bool is_ample = moves_ >= kAmpleMoves * problem_.pair_count();
    return std::exchange(moves_, moves_ + (is_ample ? moves_ / 8 : moves_));
  }

  // On large graphs the bound and the graph take longer than a good answer does, so they wait.
  std::optional<DegreeBound> anneal_and_bound(size_t pairs) {
    constexpr size_t kCellsPerMove = 16;
    constexpr size_t kPairsOfPairsPerMove = 1000;
    size_t moves = 0;
    const size_t cells = size_t{problem_.left.vertex_count} * problem_.right.vertex_count;
    while (std::min(cells, DegreeBound::kMostCells) / kCellsPerMove > moves + moves_ && is_open())
      moves += anneal();
    std::optional<DegreeBound> degrees =
        is_open() ? DegreeBound::compute(problem_, budget_) : std::nullopt;
    if (degrees) bound_ = std::min(bound_, degrees->on_all());
    const size_t graph = std::min<size_t>(pairs, BitGraph::kMaxSize);
    while (graph * graph / kPairsOfPairsPerMove > moves + kFirstMoves / 4 && is_open())
      moves += anneal();
    return degrees;
  }

  void search(const std::optional<DegreeBound>& degrees) {
    if (std::optional<std::vector<EdgePair>> chosen = pairs_for_a_graph(degrees)) {
      search_cliques(std::move(*chosen));
    } else {
      search_mappings();
    }
  }

  // The pairs that a better answer could hold, unless their graph would not fit.
  std::optional<std::vector<EdgePair>> pairs_for_a_graph(
      const std::optional<DegreeBound>& degrees) {
    std::vector<EdgePair> pairs;
    for (uint32_t edge = 0; edge < problem_.left.edge_count(); ++edge) {
      for (const uint32_t partner : problem_.right.edges_of_label[problem_.left.labels[edge]]) {
        budget_.poll_or_throw(4 * problem_.left.ends[edge].size());
        if (problem_.is_forbidden({edge, partner}) ||
            (degrees && degrees->with({edge, partner}) <= best_.value()))
          continue;
        if (pairs.size() == BitGraph::kMaxSize) return std::nullopt;
        pairs.push_back({edge, partner});
      }
    }
    // The graph as built, the graph in order, and room for subgraphs.
    constexpr size_t kGraphsAtOnce = 3;
    if (!budget_.fits(Candidates::bytes(problem_, pairs) +
                      kGraphsAtOnce * BitGraph::bytes(pairs.size())))
      return std::nullopt;
    return pairs;
  }

  template <class Space, class MakeSpace>
  void take_turns(typename Space::Node root, const MakeSpace& make_space) {
    Turns<Space> turns(std::move(root), make_space, kFirstSearchSteps, budget_);
    while (is_open()) {
      const uint64_t steps = turns.steps();
      bound_ = std::min(bound_, turns.take().value_or(0));
      // The larger the graph, the dearer a step, and the less hope of a proof.
      moves_ = std::max(moves_,
                        steps * std::min(problem_.pair_count(), kMostPairsCounted) / kPairsPerMove);
      if (is_open()) anneal();
    }
  }

  void search_cliques(std::vector<EdgePair> pairs) {
    const Candidates candidates(problem_, std::move(pairs), budget_);
    const CliqueGoal goal{
        [&] { return best_.value() >= request_.ceiling ? INT64_MAX : best_.value(); },
        [&](int64_t weight, const std::vector<uint32_t>& clique) {
          CommonSubgraph found{{}, weight};
          for (const uint32_t pair : clique) found.pairs.push_back(candidates.pairs[pair]);
          best_.offer(weight, found);
        }};
    const auto make_space = [&](Budget& budget) { return CliqueSpace(goal, budget); };
    CliqueSpace::Node root =
        make_space(budget_).root(compatibility_graph(problem_, candidates, budget_));
    take_turns<CliqueSpace>(std::move(root), make_space);
  }

  void search_mappings() {
    take_turns<MappingSpace>({nullptr, 0, 0, problem_.label_bound()}, [&](Budget& budget) {
      return MappingSpace(problem_, best_, request_.ceiling, budget);
    });
  }

  const SubgraphProblem& problem_;
  const SubgraphRequest& request_;
  Budget& budget_;
  int64_t bound_;
  Incumbent<CommonSubgraph> best_;
  std::optional<SubgraphAnnealer> annealer_;
  CommonSubgraph annealed_;
  uint64_t moves_;
};

}  // namespace

BoundedSubgraph maximum_common_subgraph(const SubgraphProblem& problem,
                                        const SubgraphRequest& request, Budget& budget) {
  return Portfolio(problem, request, budget).run();
}

}  // namespace generalize
