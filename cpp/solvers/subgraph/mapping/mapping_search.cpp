// The search works down from the bound in passes (iterative deepening, or aspiration search). A
// pass searches the whole tree, but only for answers above its floor, which prunes as if the
// incumbent were already that good. If it finds none, the floor is the new bound. If it finds one,
// it goes on as plain branch and bound, and is the last pass. Each pass costs several times the one
// before, so those that fail add little, and the proof never waits for a good incumbent.
#include "solvers/subgraph/mapping/mapping_search.h"

#include <algorithm>

#include "base/techniques.h"

namespace generalize {

MappingSearch::MappingSearch(const SubgraphProblem& problem, Incumbent<CommonSubgraph>& best,
                             Budget& budget, Decided decided)
    : context_(problem, best, budget, decided),
      budget_(budget),
      root_(MappingSpace(context_, budget).root()) {}

int64_t MappingSearch::take_turn(int64_t bound, Work turn) {
  bound = std::min(bound, root_.bound);
  const Work until = work_ + turn;
  while (work_ < until && bound > context_.best.value() && !budget_.stopped()) {
    const Work before = budget_.work();
    // A pass can find nothing once another player has brought the bound down to its floor.
    if (!pass_ || bound <= context_.floor) start_pass(bound);
    bound = continue_pass(bound, until - work_);
    work_ += budget_.work() - before;
  }
  return bound;
}

void MappingSearch::start_pass(int64_t bound) {
  if (budget_.uses(Technique::kPasses)) {
    // If the last pass cost less than those before it together, the passes grow too slowly for
    // their sum to stay small. The stride then doubles, up to half the way to the incumbent.
    const bool grows_slowly = work_ - work_before_pass_ < work_before_pass_;
    stride_ =
        std::min(grows_slowly ? 2 * stride_ : stride_, 1 + (bound - context_.best.value()) / 2);
    work_before_pass_ = work_;
    context_.floor = bound - stride_;
    budget_.count(Technique::kPasses, 0);
  }
  context_.transpositions.forget_weights();
  pass_.emplace(root_, budget_);
}

int64_t MappingSearch::continue_pass(int64_t bound, Work work) {
  context_.enough = bound;
  const auto make_space = [this](Budget& own) { return MappingSpace(context_, own); };
  const std::optional<int64_t> unsearched = pass_->take_turn(make_space, work);
  if (!unsearched) {
    pass_.reset();
    if (context_.floor > context_.best.value()) budget_.count_gains(Technique::kPasses, 1);
  }
  // What the pass has pruned weighs at most to_beat().
  return std::min(bound, std::max(unsearched.value_or(0), context_.to_beat()));
}

bool MappingSearch::is_symmetric() {
  constexpr size_t kEdgesPerOrbit = 3;
  const BothGraphs& graphs = context_.graphs;
  if (is_symmetric_ || graphs.edge_count() > Fragments::kMostEdges)
    return is_symmetric_.value_or(false);
  Survey survey;
  Fragments(graphs, budget_).survey(PartialMapping(graphs, budget_), survey, budget_);
  std::array<Numbering, 2> orbits{Numbering(budget_), Numbering(budget_)};
  for (uint32_t edge = 0; edge < graphs.edge_count(); ++edge)
    orbits[graphs.side_of(edge)](survey.edge_orbits[edge]);
  is_symmetric_ = kEdgesPerOrbit * orbits[0].size() <= graphs.decided_edges ||
                  kEdgesPerOrbit * orbits[1].size() <= graphs.edge_count() - graphs.decided_edges;
  return *is_symmetric_;
}

}  // namespace generalize
