// The search works down from the bound, in passes (iterative deepening, or aspiration search). A
// pass looks only for answers above its floor. If it finds none, the floor is the new bound; if it
// finds one, it goes on as plain branch and bound, and is the last. Each pass costs several times
// the one before, so the failed ones add little, and the proof never waits for a good incumbent.
#include "solvers/subgraph/mapping/mapping_search.h"

#include <algorithm>

#include "solvers/subgraph/mapping/cycle_bound.h"
#include "solvers/subgraph/mapping/matching_bound.h"

namespace generalize {
namespace {

constexpr uint64_t kShortestMappingTurn = 1000;
// The bounds at the root wait until the search has cost about as much as they do.
constexpr uint64_t kStepsPerEdgeBeforeBounds = 16;
// Pieces may be too many to list. Each try may cost this fraction of the search so far, and the
// next comes when the search has grown by that factor.
constexpr uint64_t kPieceTryRatio = 3;
constexpr uint64_t kMostStepsForPieces = uint64_t{1} << 22;
// Symmetric means at least this many edges for each orbit.
constexpr size_t kEdgesPerOrbit = 3;

}  // namespace

MappingSearch::MappingSearch(const SubgraphProblem& problem, Incumbent<CommonSubgraph>& best,
                             Budget& budget, Decided decided)
    : context_(problem, best, budget, decided),
      budget_(budget),
      root_(MappingSpace(context_, budget).root()),
      next_try_of_pieces_(kStepsPerEdgeBeforeBounds * context_.graphs.edge_count()) {}

int64_t MappingSearch::take_turn(int64_t bound) {
  bound = tighten(std::min(bound, root_.bound));
  const uint64_t until = steps_ + std::max(kShortestMappingTurn, steps_ / 4);
  while (steps_ < until && bound > context_.best.value() && !budget_.stopped()) {
    const uint64_t before = budget_.usage().steps;
    bound = search(bound);
    steps_ += budget_.usage().steps - before;
  }
  return bound;
}

int64_t MappingSearch::search(int64_t bound) {
  if (!pass_ || bound <= context_.floor) {
    // Where passes grow too slowly, they stride further.
    const bool is_slow = steps_ - steps_before_pass_ < steps_before_pass_;
    stride_ = std::min(is_slow ? 2 * stride_ : stride_, 1 + (bound - context_.best.value()) / 2);
    steps_before_pass_ = steps_;
    context_.floor = bound - stride_;
    context_.transpositions.forget_rests();
    pass_.emplace(
        root_, [this](Budget& budget) { return MappingSpace(context_, budget); },
        std::max(kShortestMappingTurn, steps_ / 4), budget_);
  }
  context_.enough = bound;
  const std::optional<int64_t> open = pass_->take();
  if (!open) pass_.reset();
  return std::min(bound, std::max(open.value_or(0), context_.to_beat()));
}

int64_t MappingSearch::tighten(int64_t bound) {
  if (steps_ < next_try_of_pieces_ || context_.pieces) return bound;
  if (!std::exchange(has_cheap_bounds_, true))
    bound = std::min(
        {bound, matching_bound(context_.graphs, budget_), cycle_bound(context_.graphs, budget_)});
  next_try_of_pieces_ = steps_ < kMostStepsForPieces ? kPieceTryRatio * steps_ : UINT64_MAX;
  if (bound > context_.best.value())
    context_.pieces = PieceBound::compute(context_.graphs, steps_ / kPieceTryRatio, budget_);
  return context_.pieces ? std::min(bound, context_.pieces->on_all()) : bound;
}

bool MappingSearch::is_symmetric() {
  const GraphPair& graphs = context_.graphs;
  if (is_symmetric_ || graphs.edge_count() > Fragments::kMostEdges)
    return is_symmetric_.value_or(false);
  Survey survey;
  Fragments(graphs, budget_).survey(PartialMatch(graphs, budget_), survey, budget_);
  std::array<Numbering, 2> orbits{Numbering(budget_), Numbering(budget_)};
  for (uint32_t edge = 0; edge < graphs.edge_count(); ++edge)
    orbits[graphs.side_of(edge)](survey.edge_orbits[edge]);
  is_symmetric_ = kEdgesPerOrbit * orbits[0].size() <= graphs.first_edges ||
                  kEdgesPerOrbit * orbits[1].size() <= graphs.edge_count() - graphs.first_edges;
  return *is_symmetric_;
}

}  // namespace generalize
