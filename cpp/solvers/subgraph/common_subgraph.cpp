// A portfolio of two exact searches and an annealer, which share one incumbent and one bound.
//
// Neither search beats the other everywhere, and each can lose by orders of magnitude. So they take
// turns, in shares that follow what the graphs look like, and the first to finish proves the
// optimum. The shares decide only the time. Annealing fills in between, so that a stop finds a good
// answer.
#include "solvers/subgraph/common_subgraph.h"

#include <algorithm>
#include <cassert>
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
// On plain graphs a long search shares its turns with one that decides the other graph. That is
// usually the slower, but now and then faster by far.
constexpr uint64_t kStepsBeforeReversed = 50000;
constexpr uint64_t kStepsPerReversedStep = 3;
// A step of the clique search costs one unit, and one more for so many pairs.
constexpr double kPairsPerUnit = 500;
// Building its graph costs one for so many pairs of pairs, and the degree bound one for so many
// cells.
constexpr double kPairsOfPairsPerUnit = 250;
constexpr double kCellsPerMove = 16;
// With fewer pairs, the clique search is done before the degree bound would be.
constexpr size_t kDegreeBoundFromPairs = 256;

constexpr uint64_t kFirstMoves = 2000;
constexpr uint64_t kFirstMovesPerEdge = 20;
// Runs of annealing double up to this many moves for each pair of edges, and then grow slowly.
constexpr uint64_t kAmpleMoves = 16;
// A run comes each time the work has doubled, with at least a move for so many units. Mappings earn
// more on a large graph, where there is less hope of a proof: up to one for each.
constexpr double kMostUnitsPerMove = 16;
constexpr double kPairsOfAHopelessGraph = 16000;
// With more pairs, the first run does not wait for the search to cost as much.
constexpr size_t kPairsAnnealedAtOnce = 4000;
// Before the graph of pairs is built.
constexpr double kMovesPerUnitOfGraph = 0.25;
// Before the pairs that the degree bound leaves are counted. More would often only delay the proof.
constexpr double kMovesPerPairBeforeCount = 4;

bool has_only_binary_edges(const SubgraphProblem& problem) {
  for (uint32_t label = 0; label < problem.label_count(); ++label) {
    if (problem.roles[label].size() != 2) return false;
  }
  return true;
}

class Portfolio {
 public:
  Portfolio(const SubgraphProblem& problem, const SubgraphRequest& request, Budget& budget)
      : problem_(problem),
        request_(request),
        budget_(budget),
        pairs_(problem.pair_count()),
        live_pairs_(pairs_),
        is_plain_graph_(has_only_binary_edges(problem)),
        bound_(request.ceiling),
        best_(std::max(request.start.weight, request.floor), request.start),
        moves_(std::max<uint64_t>(kFirstMoves, kFirstMovesPerEdge * problem.left.edge_count())) {}

  BoundedSubgraph run() {
    try {
      while (is_open()) {
        if (is_turn_of_degrees()) {
          bound_by_degrees();
          continue;
        }
        if (is_turn_of_mappings()) {
          search_mappings();
        } else {
          search_cliques();
        }
        if (is_turn_of_annealer() && is_open()) anneal_between_turns();
      }
    } catch (const LimitReached&) {
      // A graph or a bound was not ready in time.
    } catch (const OverMemoryLimit&) {
      degrees_.reset();
      cliques_.reset();
      mappings_.reset();
      reversed_.reset();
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

  double graph_work() const {
    const auto size = static_cast<double>(std::min<uint64_t>(live_pairs_, BitGraph::kMaxSize));
    return size * size / kPairsOfPairsPerUnit;
  }

  bool has_head_start() const { return is_plain_graph_ && mapping_work_ < kHeadStart; }

  bool is_turn_of_degrees() const {
    return !has_tried_degrees_ && pairs_ >= kDegreeBoundFromPairs && !has_head_start();
  }

  bool is_turn_of_mappings() {
    if (!has_room_for_cliques_ || has_head_start()) return true;
    // The graph is counted before it is built, since that can take long.
    const double cliques = cliques_ ? clique_work_ : graph_work();
    return mappings_ ? mapping_work_ < share_of_mappings() * cliques : cliques > kHeadStart;
  }

  bool is_turn_of_reversed() const {
    if (!mappings_ || !is_plain_graph_ || pairs_ > BitGraph::kMaxSize) return false;
    const uint64_t steps = reversed_ ? reversed_->steps_taken() : 0;
    return kStepsBeforeReversed + kStepsPerReversedStep * steps < mappings_->steps_taken();
  }

  bool is_turn_of_annealer() const {
    const double work = mapping_work_ + clique_work_;
    return work >= 2 * work_when_annealed_ &&
           (cliques_ || pairs_ > kPairsAnnealedAtOnce || work >= 2 * static_cast<double>(moves_));
  }

  double share_of_mappings() {
    const bool is_tight = static_cast<double>(best_.value()) >=
                          kTightShare * static_cast<double>(mappings_->first_bound());
    if (mappings_->has_piece_bound()) return kFavoured;
    if (mappings_->is_symmetric()) return is_plain_graph_ ? kFavoured : kEven;
    return is_plain_graph_ && is_tight ? kEven : kUnfavoured;
  }

  void search_mappings() {
    const bool is_reversed = is_turn_of_reversed();
    std::optional<MappingSearch>& search = is_reversed ? reversed_ : mappings_;
    if (!search)
      search.emplace(problem_, best_, budget_, is_reversed ? Decided::kHeavier : Decided::kLighter);
    const uint64_t before = search->steps_taken();
    bound_ = search->take_turn(bound_);
    const auto work = static_cast<double>(search->steps_taken() - before);
    mapping_work_ += work;
    const double hope = kPairsOfAHopelessGraph / static_cast<double>(pairs_);
    moves_earned_ += work / std::clamp(hope, 1.0, kMostUnitsPerMove);
  }

  void search_cliques() {
    if (!cliques_) prepare_cliques();
    if (!cliques_) return;
    const double work = static_cast<double>(cliques_->next_steps()) *
                        (1 + static_cast<double>(cliques_->size()) / kPairsPerUnit);
    bound_ = cliques_->take_turn(bound_);
    clique_work_ += work;
    moves_earned_ += work / kMostUnitsPerMove;
  }

  // On large graphs the graph of pairs takes longer than a good answer does, so it waits.
  void prepare_cliques() {
    anneal_for(graph_work() * kMovesPerUnitOfGraph - static_cast<double>(kFirstMoves) / 4);
    if (!is_open()) return;
    cliques_ = CliqueSearch::make(problem_, degrees_, best_, budget_);
    degrees_.reset();
    has_room_for_cliques_ = cliques_ != nullptr;
    clique_work_ = graph_work();
  }

  // So does this bound.
  void bound_by_degrees() {
    has_tried_degrees_ = true;
    const size_t cells = cells_for(problem_.left.vertex_count, problem_.right.vertex_count);
    anneal_for(static_cast<double>(std::min(cells, DegreeBound::kMostCells)) / kCellsPerMove -
               static_cast<double>(moves_));
    if (!is_open()) return;
    std::optional<DegreeBound> degrees = DegreeBound::compute(problem_, budget_);
    if (!degrees) return;
    bound_ = std::min(bound_, degrees->on_all());
    degrees_.emplace(std::move(*degrees));
    if (graph_work() <= kHeadStart) return;
    // A better incumbent rules out more pairs, and on near copies it often meets the bound.
    anneal_for(std::min(graph_work() * kMovesPerUnitOfGraph,
                        kMovesPerPairBeforeCount * static_cast<double>(pairs_)));
    if (is_open()) live_pairs_ = count_live_pairs();
  }

  size_t count_live_pairs() const {
    size_t count = 0;
    for (uint32_t edge = 0; edge < problem_.left.edge_count(); ++edge) {
      for (const uint32_t partner : problem_.right.edges_of_label[problem_.left.labels[edge]]) {
        budget_.poll_or_throw(4 * problem_.left.ends[edge].size());
        if (degrees_->with({edge, partner}) > best_.value() && ++count == BitGraph::kMaxSize)
          return count;
      }
    }
    return count;
  }

  void anneal_between_turns() {
    work_when_annealed_ = mapping_work_ + clique_work_;
    moves_ = std::max(moves_, static_cast<uint64_t>(std::exchange(moves_earned_, 0)));
    anneal();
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
  uint64_t pairs_;
  uint64_t live_pairs_;  // those that the degree bound leaves
  bool is_plain_graph_;
  int64_t bound_;
  Incumbent<CommonSubgraph> best_;

  std::optional<DegreeBound> degrees_;
  bool has_tried_degrees_ = false;
  std::optional<MappingSearch> mappings_;
  std::optional<MappingSearch> reversed_;
  double mapping_work_ = 0;
  std::unique_ptr<CliqueSearch> cliques_;
  double clique_work_ = 0;
  bool has_room_for_cliques_ = true;
  std::optional<SubgraphAnnealer> annealer_;
  uint64_t moves_;  // of the next run
  uint64_t moves_made_ = 0;
  double moves_earned_ = 0;  // by the turns since the last run
  double work_when_annealed_ = 0;
};

BoundedSubgraph solve_in_bundles(const SubgraphProblem& problem, SubgraphProblem& bundled,
                                 const SubgraphRequest& request, Budget& budget) {
  // Bundles often weigh the same, and the clique search is faster with weights of 1.
  int64_t unit = 0;
  for (const int64_t weight : bundled.weights) unit = std::gcd(unit, weight);
  assert(unit > 0);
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
