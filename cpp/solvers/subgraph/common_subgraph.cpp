// A portfolio: the exact searches, the bounds on the whole problem and an annealer take turns under
// a Scheduler. They share one incumbent and one bound, and the optimum is proved when the two meet.
//
// Neither search beats the other everywhere, and each can lose by orders of magnitude. So both run,
// in shares that follow what the graphs look like. Whatever is costly to set up waits until the
// others have spent as much, so that an easy problem does not pay for it. The shares and the waits
// decide only how long a proof takes, and never its result.
#include "solvers/subgraph/common_subgraph.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <numeric>

#include "base/techniques.h"
#include "solvers/scheduler.h"
#include "solvers/subgraph/clique_search.h"
#include "solvers/subgraph/heuristics/subgraph_annealer.h"
#include "solvers/subgraph/mapping/cycle_bound.h"
#include "solvers/subgraph/mapping/mapping_search.h"
#include "solvers/subgraph/mapping/matching_bound.h"
#include "solvers/subgraph/model/bundles.h"

namespace generalize {
namespace {

bool has_only_binary_edges(const SubgraphProblem& problem) {
  for (uint32_t label = 0; label < problem.label_count(); ++label) {
    if (problem.roles[label].size() != 2) return false;
  }
  return true;
}

class SubgraphPortfolio {
 public:
  SubgraphPortfolio(const SubgraphProblem& problem, const SubgraphRequest& request, Budget& budget)
      : problem_(problem),
        request_(request),
        budget_(budget),
        pairs_(problem.pair_count()),
        live_pairs_(pairs_),
        is_plain_graph_(has_only_binary_edges(problem)),
        bound_(request.ceiling),
        best_(std::max(request.start.weight, request.floor), request.start),
        scheduler_(kFirstTurn, budget) {
    for (const Technique technique : kTechniqueOf) scheduler_.add(technique, 0);
    has_retired_[kDegrees] = !budget.uses(Technique::kDegreeBound, pairs_ >= kDegreeBoundFromPairs);
  }

  BoundedSubgraph run() {
    try {
      take_turns();
    } catch (const LimitReached&) {
      // The limit came while a graph or a bound was being built. The incumbent still stands.
    } catch (const OverMemoryLimit&) {
      degrees_.reset();
      cliques_.reset();
      mappings_.reset();
      reversed_.reset();
      // Annealing needs little memory, but it proves nothing, so only a limit would end it.
      if (!budget_.has_limit()) throw;
      has_retired_.fill(true);
      has_retired_[kAnnealer] = false;
      take_turns();
    }
    return {best_.answer(), std::max(bound_, best_.value())};
  }

 private:
  // The Scheduler's players, in the order in which they are added.
  enum Player : uint8_t {
    kMappings,
    kMatching,
    kCycles,
    kPieces,
    kDegrees,
    kFilter,
    kCliques,
    kReversed,
    kAnnealer,
  };
  static constexpr std::array kTechniqueOf{
      Technique::kMappingSearch, Technique::kMatchingBound,  Technique::kCycleBound,
      Technique::kPieceBound,    Technique::kDegreeBound,    Technique::kDegreeFilter,
      Technique::kCliqueSearch,  Technique::kReversedSearch, Technique::kMappingAnnealing};

  struct SearchShares {
    double mappings;
    double cliques;
  };
  static constexpr SearchShares kEven{1, 1};
  static constexpr SearchShares kMostlyMappings{1, 1.0 / 8};
  static constexpr SearchShares kMostlyCliques{1.0 / 32, 1};

  static constexpr Work kFirstTurn = 250'000;
  static constexpr Work kShortestAttempt = 100'000;
  // One search runs alone for this long, so that a small problem sets up only that one. It is the
  // mapping search on a plain graph, and the clique search otherwise.
  static constexpr Work kHeadStart = 1'500'000;
  // With fewer pairs, the clique search is done before the degree bound would be.
  static constexpr uint64_t kDegreeBoundFromPairs = 256;

  bool is_open() const {
    if (request_.report) request_.report(best_.answer().weight, std::max(bound_, best_.value()));
    return best_.value() < bound_ && !budget_.stopped();
  }

  void take_turns() {
    while (is_open()) {
      const SearchShares shares = search_shares();
      schedule_mapping_side(shares.mappings);
      schedule_clique_side(shares.cliques);
      schedule_annealer();
      const std::optional<Scheduler::Turn> turn = scheduler_.next();
      if (!turn) return;
      play(static_cast<Player>(turn->player), turn->work);
    }
  }

  // The player gets turns only if it `is_ready`, and its first one not before `set_up` is earned.
  void schedule(Player player, bool is_ready, double share, Work set_up) {
    scheduler_.set_share(player, is_ready && !has_retired_[player] ? share : 0);
    scheduler_.set_set_up(player, set_up);
  }

  bool is_playing(Player player) const {
    return !has_retired_[player] && budget_.uses(kTechniqueOf[player]);
  }

  bool mappings_have_head_start() const {
    return is_plain_graph_ && is_playing(kMappings) &&
           (!mappings_ || mappings_->work() < kHeadStart);
  }

  SearchShares search_shares() {
    if (!mappings_ || mappings_have_head_start() || !is_playing(kCliques) ||
        !budget_.uses(Technique::kUnevenShares))
      return kEven;
    const SearchShares shares = shares_by_structure();
    budget_.count(Technique::kUnevenShares, shares.mappings != shares.cliques ? 1 : 0);
    return shares;
  }

  // The mapping search wins where symmetry or pieces prune its tree. It keeps up on a plain graph
  // whose incumbent is near its first bound, and loses everywhere else.
  SearchShares shares_by_structure() {
    constexpr double kNear = 0.8;
    if (mappings_->has_piece_bound()) return kMostlyMappings;
    if (mappings_->is_symmetric()) return is_plain_graph_ ? kMostlyMappings : kEven;
    const bool is_near =
        static_cast<double>(best_.value()) >= kNear * static_cast<double>(mappings_->first_bound());
    return is_plain_graph_ && is_near ? kEven : kMostlyCliques;
  }

  // The three bounds read the graphs of the mapping search, so they wait for it to be set up.
  void schedule_mapping_side(double share) {
    constexpr Work kBoundWorkPerEdge = 300;
    constexpr Work kReversedWaits = 3'000'000;
    schedule(kMappings, true, share, is_plain_graph_ ? 0 : kHeadStart);
    const Work bound_work = mappings_ ? kBoundWorkPerEdge * mappings_->graphs().edge_count() : 0;
    for (const Player player : {kMatching, kCycles, kPieces})
      schedule(player, mappings_.has_value(), share / 6, bound_work);
    // Deciding the edges of the heavier graph is usually slower, but now and then faster by far.
    const bool may_pay = mappings_ && is_plain_graph_ && pairs_ <= BitGraph::kMaxSize;
    const bool is_last_search = !is_playing(kMappings) && !is_playing(kCliques);
    schedule(kReversed, budget_.uses(Technique::kReversedSearch, may_pay || is_last_search),
             share / 4, kReversedWaits);
  }

  // The degree bound goes first, since it can rule pairs out of the compatibility graph. If that
  // graph is large, the filter then counts the pairs that are left, to tell what it will cost. The
  // filter waits for the annealer, since a better incumbent rules out more.
  void schedule_clique_side(double share) {
    constexpr Work kWorkPerCell = 4;
    constexpr Work kFilterWaitsPerPair = 500;
    const Work head_start = mappings_have_head_start() ? kHeadStart : 0;
    const size_t cells = std::min(DegreeBound::kMostCells, cells_for(problem_.left.vertex_count,
                                                                     problem_.right.vertex_count));
    const Work graph_work = CliqueSearch::set_up_work(live_pairs_);
    const bool wants_count = degrees_ && graph_work > kHeadStart && is_playing(kFilter);
    schedule(kDegrees, true, 1, std::max<Work>(head_start, kWorkPerCell * cells));
    schedule(kFilter, wants_count, 1, std::min(graph_work, kFilterWaitsPerPair * pairs_));
    schedule(kCliques, !is_playing(kDegrees) && !wants_count, share,
             std::max(head_start, graph_work));
  }

  // Annealing gains most in its first runs. Once a run has been long enough to try every pair
  // several times, its share depends on the size: the more pairs, the less hope of a proof, and the
  // more the answer at a limit matters. But the mapping search proves many large graphs within its
  // head start, so until then the share stays low.
  void schedule_annealer() {
    constexpr Work kAmpleWorkPerPair = 1000;
    constexpr double kShareAtFirst = 1.0 / 3;
    constexpr double kLeastShare = 1.0 / 32;
    constexpr double kHopelessPairs = 16000;
    const Work wait = is_plain_graph_ ? kFirstTurn : kShortestAttempt;
    const double most = mappings_have_head_start() ? kShareAtFirst : 1;
    const double size = std::min(1.0, static_cast<double>(pairs_) / kHopelessPairs);
    const bool is_ample = last_annealing_ / kAmpleWorkPerPair >= pairs_;
    schedule(kAnnealer, true, std::max(most * size * size, is_ample ? kLeastShare : kShareAtFirst),
             wait);
  }

  void play(Player player, Work turn) {
    switch (player) {
      case kMappings:
        if (!mappings_) mappings_.emplace(problem_, best_, budget_, Decided::kLighter);
        return search(player, *mappings_, turn);
      case kReversed:
        if (!reversed_) reversed_.emplace(problem_, best_, budget_, Decided::kHeavier);
        return search(player, *reversed_, turn);
      case kCliques:
        return search_cliques(turn);
      case kMatching:
        return retire_with_bound(player, matching_bound(mappings_->graphs(), budget_));
      case kCycles:
        return retire_with_bound(player, cycle_bound(mappings_->graphs(), budget_));
      case kPieces:
        return try_piece_bound();
      case kDegrees:
        return bound_by_degrees();
      case kFilter:
        has_retired_[kFilter] = true;
        live_pairs_ = count_live_pairs();
        return;
      case kAnnealer:
        return anneal();
    }
  }

  // A search gains the weight by which it narrows the gap between the incumbent and the bound.
  template <class Search>
  void search(Player player, Search& tree, Work turn) {
    const int64_t gap = bound_ - best_.value();
    bound_ = tree.take_turn(bound_, turn);
    budget_.count_gains(kTechniqueOf[player], gap - std::max<int64_t>(bound_ - best_.value(), 0));
  }

  void retire_with_bound(Player player, int64_t bound) {
    has_retired_[player] = true;
    if (bound >= bound_) return;
    budget_.count_gains(kTechniqueOf[player], bound_ - bound);
    bound_ = bound;
  }

  void search_cliques(Work turn) {
    if (!cliques_) {
      cliques_ = CliqueSearch::make(problem_, degrees_, best_, budget_);
      degrees_.reset();
      has_retired_[kCliques] = cliques_ == nullptr;
    }
    if (cliques_) search(kCliques, *cliques_, turn);
  }

  // The piece bound and the annealer can't go on where they paused, so a short turn is of no use to
  // them. Each of their attempts is twice as long as the one before.
  Work next_attempt(Player player, Work first) const { return first + scheduler_.work_of(player); }

  void try_piece_bound() {
    // Pieces that take longer to list would also take much memory.
    constexpr Work kLongestAttempt = Work{1} << 28;
    const Work work = next_attempt(kPieces, kShortestAttempt);
    PieceBound::Attempt attempt = PieceBound::compute(mappings_->graphs(), work, budget_);
    has_retired_[kPieces] = !attempt.needs_more_work || work >= kLongestAttempt;
    if (!attempt.bound) return;
    retire_with_bound(kPieces, attempt.bound->on_all());
    mappings_->use_piece_bound(std::move(*attempt.bound));
  }

  void bound_by_degrees() {
    std::optional<DegreeBound> degrees = DegreeBound::compute(problem_, budget_);
    retire_with_bound(kDegrees, degrees ? degrees->on_all() : bound_);
    if (degrees && is_playing(kFilter)) degrees_.emplace(std::move(*degrees));
  }

  // It stops counting once the compatibility graph could hold no more.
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

  void anneal() {
    // A shorter run would cool before it had moved each edge a few times.
    constexpr Work kLeastWorkPerEdge = 1200;
    if (!annealer_) annealer_.emplace(problem_, budget_);
    const Work first = std::max(kShortestAttempt, kLeastWorkPerEdge * problem_.left.edge_count());
    last_annealing_ = next_attempt(kAnnealer, first);
    CommonSubgraph annealed = best_.answer();
    annealer_->improve(annealed, last_annealing_, bound_);
    budget_.count_gains(Technique::kMappingAnnealing,
                        best_.offer(annealed.weight, annealed) ? 1 : 0);
  }

  const SubgraphProblem& problem_;
  const SubgraphRequest& request_;
  Budget& budget_;
  uint64_t pairs_;
  uint64_t live_pairs_;  // those that the degree bound has not ruled out
  bool is_plain_graph_;  // every edge has two ends
  int64_t bound_;
  Incumbent<CommonSubgraph> best_;

  Scheduler scheduler_;
  // A player retires when it has nothing more to give, or no room to work in.
  std::array<bool, kTechniqueOf.size()> has_retired_{};
  std::optional<MappingSearch> mappings_;
  std::optional<MappingSearch> reversed_;
  std::optional<DegreeBound> degrees_;  // kept until the compatibility graph is built
  std::unique_ptr<CliqueSearch> cliques_;
  std::optional<SubgraphAnnealer> annealer_;
  Work last_annealing_ = 0;  // the length of the annealer's last run
};

// Solves `bundled`, and translates the request and the result. Both problems have the same
// vertices, so an answer passes from one to the other as its mapping.
BoundedSubgraph solve_in_bundles(const SubgraphProblem& problem, SubgraphProblem& bundled,
                                 const SubgraphRequest& request, Budget& budget) {
  // Bundles often weigh the same, and the clique search is faster with weights of 1.
  int64_t unit = 0;
  for (const int64_t weight : bundled.weights) unit = std::gcd(unit, weight);
  assert(unit > 0);
  for (int64_t& weight : bundled.weights) weight /= unit;
  const auto unscaled = [&](int64_t bound) { return std::min(unit * bound, request.ceiling); };
  SubgraphRequest scaled{subgraph_under(bundled, Mapping(problem, request.start).image, budget),
                         request.floor / unit,
                         (request.ceiling + unit - 1) / unit,
                         {}};
  if (request.report)
    scaled.report = [&](int64_t weight, int64_t bound) {
      request.report(unit * weight, unscaled(bound));
    };
  const BoundedSubgraph result = SubgraphPortfolio(bundled, scaled, budget).run();
  CommonSubgraph best = subgraph_under(problem, Mapping(bundled, result.best).image, budget);
  const int64_t bound = std::max({unscaled(result.bound), best.weight, request.floor});
  return {std::move(best), bound};
}

}  // namespace

BoundedSubgraph maximum_common_subgraph(const SubgraphProblem& problem,
                                        const SubgraphRequest& request, Budget& budget) {
  const int64_t reached = std::max(request.start.weight, request.floor);
  if (reached >= request.ceiling || budget.stopped())
    return {request.start, std::max(reached, request.ceiling)};
  if (budget.uses(Technique::kBundles)) {
    std::optional<SubgraphProblem> bundled = bundle_edges(problem, budget);
    budget.count(Technique::kBundles,
                 bundled ? problem.left.edge_count() - bundled->left.edge_count() : 0);
    if (bundled) return solve_in_bundles(problem, *bundled, request, budget);
  }
  return SubgraphPortfolio(problem, request, budget).run();
}

}  // namespace generalize
