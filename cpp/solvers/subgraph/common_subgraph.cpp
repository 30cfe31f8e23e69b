// A portfolio of two exact searches and an annealer, which share one incumbent and one bound.
//
// Neither search beats the other everywhere, and each can lose by orders of magnitude. So they take
// turns, in shares that follow what the graphs look like, and the first to finish proves the
// optimum. The shares decide only the time. Annealing fills in between, so that a stop finds a good
// answer.
#include "solvers/subgraph/common_subgraph.h"

#include <algorithm>
#include <numeric>

#include "solvers/subgraph/clique_search.h"
#include "solvers/subgraph/heuristics/subgraph_annealer.h"
#include "solvers/subgraph/mapping/mapping_search.h"
#include "solvers/subgraph/model/bundles.h"

namespace generalize {
namespace {

// Work is counted in steps of the search over mappings.
//
// The search that looks more promising runs alone for this long, so small problems set up only one.
constexpr double kHeadStart = 8000;
// Then the search over mappings gets this much for each unit that the clique search gets.
constexpr double kFavoured = 8;
constexpr double kEven = 1;
constexpr double kUnfavoured = 1.0 / 32;
// Its bounds count as tight where the incumbent has this much of the first.
constexpr double kTightShare = 0.8;
// A step of the clique search costs one unit, and one more for so many pairs.
constexpr double kPairsPerUnit = 500;
// Building its graph costs one for so many pairs of pairs, and the degree bound one for so many
// cells.
constexpr double kPairsOfPairsPerUnit = 250;
constexpr size_t kCellsPerMove = 16;
// With fewer pairs, the clique search is done before the degree bound would be.
constexpr size_t kDegreeBoundFromPairs = 256;

constexpr uint64_t kFirstMoves = 2000;
constexpr uint64_t kFirstMovesPerEdge = 20;
// Runs of annealing double up to this many moves for each pair of edges, and then grow slowly.
constexpr uint64_t kAmpleMoves = 16;
// A run has at least a move for so many units of the turn before it. It has more on a large graph,
// where there is less hope of a proof: up to one for each.
constexpr double kMostUnitsPerMove = 16;
constexpr double kPairsOfAHopelessGraph = 16000;
constexpr double kUnitsPerMove = 0.25;

class Portfolio {
 public:
  Portfolio(const SubgraphProblem& problem, const SubgraphRequest& request, Budget& budget)
      : problem_(problem),
        request_(request),
        budget_(budget),
        pairs_(problem.pair_count()),
        bound_(request.ceiling),
        best_(std::max(request.start.weight, request.floor), request.start),
        moves_(std::max<uint64_t>(kFirstMoves, kFirstMovesPerEdge * problem.left.edge_count())) {}

  BoundedSubgraph run() {
    try {
      while (is_open()) {
        const double work = is_turn_of_mappings() ? search_mappings() : search_cliques();
        const double hope = std::max(1.0, kPairsOfAHopelessGraph / static_cast<double>(pairs_));
        moves_ = std::max(moves_, static_cast<uint64_t>(work / std::min(hope, kMostUnitsPerMove)));
        if (is_open() &&
            (cliques_ || mapping_work_ >= 2 * static_cast<double>(moves_made_ + moves_) ||
             pairs_ > 4000))
          anneal();
      }
    } catch (const LimitReached&) {
      // A graph or a bound was not ready in time.
    } catch (const OverMemoryLimit&) {
      cliques_.reset();
      mappings_.reset();
      if (!budget_.has_limit()) throw;
      while (is_open()) anneal();
    }
    return {best_.answer(), std::max(bound_, best_.value())};
  }

 private:
  bool is_open() const {
    if (request_.report) request_.report(best_.answer().weight, std::max(bound_, best_.value()));
    return best_.value() < bound_ && !budget_.stopped();
  }

  bool is_plain_graph() const {
    for (uint32_t label = 0; label < problem_.label_count(); ++label) {
      if (problem_.roles[label].size() != 2) return false;
    }
    return true;
  }

  double graph_work() const {
    const auto size = static_cast<double>(std::min<size_t>(pairs_, BitGraph::kMaxSize));
    return size * size / kPairsOfPairsPerUnit;
  }

  bool is_turn_of_mappings() {
    if (!has_room_for_cliques_) return true;
    // The next turn of the clique search is counted, since its first can be long.
    const double cliques = cliques_ ? clique_work_ : graph_work();
    if (!mappings_) return is_plain_graph() || cliques > kHeadStart;
    if (!cliques_ && is_plain_graph() && mapping_work_ < kHeadStart) return true;
    return mapping_work_ < share_of_mappings() * cliques;
  }

  double share_of_mappings() {
    const bool is_tight = static_cast<double>(best_.value()) >=
                          kTightShare * static_cast<double>(mappings_->first_bound());
    if (mappings_->has_piece_bound()) return kFavoured;
    if (mappings_->is_symmetric()) return is_plain_graph() ? kFavoured : kEven;
    return is_plain_graph() && is_tight ? kEven : kUnfavoured;
  }

  // Each gives the work of its turn.
  double search_mappings() {
    if (!mappings_) mappings_.emplace(problem_, best_, budget_);
    bound_ = mappings_->take_turn(bound_);
    const double before =
        std::exchange(mapping_work_, static_cast<double>(mappings_->steps_taken()));
    return mapping_work_ - before;
  }

  double search_cliques() {
    if (!cliques_) prepare_cliques();
    if (!cliques_) return 0;
    const double work = static_cast<double>(cliques_->next_steps()) *
                        (1 + static_cast<double>(cliques_->size()) / kPairsPerUnit);
    bound_ = cliques_->take_turn(bound_);
    clique_work_ += work;
    return work;
  }

  // On large graphs the bound and the graph take longer than a good answer does, so they wait.
  void prepare_cliques() {
    std::optional<DegreeBound> degrees = bound_by_degrees();
    anneal_for(graph_work() * kUnitsPerMove - kFirstMoves / 4);
    if (!is_open()) return;
    cliques_ = CliqueSearch::make(problem_, degrees, best_, budget_);
    has_room_for_cliques_ = cliques_ != nullptr;
    clique_work_ = graph_work();
  }

  std::optional<DegreeBound> bound_by_degrees() {
    if (pairs_ < kDegreeBoundFromPairs) return std::nullopt;
    const size_t cells = size_t{problem_.left.vertex_count} * problem_.right.vertex_count;
    anneal_for(static_cast<double>(std::min(cells, DegreeBound::kMostCells) / kCellsPerMove) -
               static_cast<double>(moves_));
    std::optional<DegreeBound> degrees =
        is_open() ? DegreeBound::compute(problem_, budget_) : std::nullopt;
    if (degrees) bound_ = std::min(bound_, degrees->on_all());
    return degrees;
  }

  // Until so many moves have been made in all.
  void anneal_for(double moves) {
    while (static_cast<double>(moves_made_) < moves && is_open()) anneal();
  }

  void anneal() {
    if (!annealer_) annealer_.emplace(problem_, budget_);
    CommonSubgraph annealed = best_.answer();
    annealer_->improve(annealed, moves_, bound_);
    best_.offer(annealed.weight, annealed);
    moves_made_ += moves_;
    moves_ += moves_ >= kAmpleMoves * pairs_ ? moves_ / 8 : moves_;
  }

  const SubgraphProblem& problem_;
  const SubgraphRequest& request_;
  Budget& budget_;
  size_t pairs_;
  int64_t bound_;
  Incumbent<CommonSubgraph> best_;

  std::optional<MappingSearch> mappings_;
  double mapping_work_ = 0;
  std::unique_ptr<CliqueSearch> cliques_;
  double clique_work_ = 0;
  bool has_room_for_cliques_ = true;
  std::optional<SubgraphAnnealer> annealer_;
  uint64_t moves_;  // of the next run
  uint64_t moves_made_ = 0;
};

BoundedSubgraph solve_in_bundles(const SubgraphProblem& problem, SubgraphProblem& bundled,
                                 const SubgraphRequest& request, Budget& budget) {
  // Bundles often weigh the same, and the clique search is faster with weights of 1.
  int64_t unit = 0;
  for (const int64_t weight : bundled.weights) unit = std::gcd(unit, weight);
  for (int64_t& weight : bundled.weights) weight /= unit;
  const auto outer = [&](int64_t bound) { return std::min(unit * bound, request.ceiling); };
  SubgraphRequest inner{subgraph_under(bundled, Mapping(problem, request.start).image, budget),
                        request.floor / unit,
                        (request.ceiling + unit - 1) / unit,
                        {}};
  if (request.report)
    inner.report = [&](int64_t weight, int64_t bound) {
      request.report(unit * weight, outer(bound));
    };
  const BoundedSubgraph result = Portfolio(bundled, inner, budget).run();
  CommonSubgraph best = subgraph_under(problem, Mapping(bundled, result.best).image, budget);
  const int64_t bound = std::max({outer(result.bound), best.weight, request.floor});
  return {std::move(best), bound};
}

}  // namespace

BoundedSubgraph maximum_common_subgraph(const SubgraphProblem& problem,
                                        const SubgraphRequest& request, Budget& budget) {
  const bool is_open = std::max(request.start.weight, request.floor) < request.ceiling;
  std::optional<SubgraphProblem> bundled =
      is_open && !budget.stopped() ? bundle_edges(problem, budget) : std::nullopt;
  return bundled ? solve_in_bundles(problem, *bundled, request, budget)
                 : Portfolio(problem, request, budget).run();
}

}  // namespace generalize
