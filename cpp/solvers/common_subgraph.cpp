// Annealing and an exact search take turns of growing length. The exact search is several times
// faster once its incumbent is optimal, which annealing achieves early; and a stop at any moment
// finds a good answer. Annealing's share shrinks as the search goes on.
#include "solvers/common_subgraph.h"

#include <algorithm>

#include "solvers/clique.h"
#include "solvers/mapping_search.h"
#include "solvers/pair_graph.h"
#include "solvers/subgraph_annealer.h"

namespace generalize {
namespace {

constexpr uint64_t kFirstSearchSteps = 400;
constexpr uint64_t kFirstMoves = 2000;
constexpr uint64_t kFirstMovesPerEdge = 20;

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
    const size_t pairs = problem_.pair_count();
    // Building a large graph takes longer than a good answer does.
    for (size_t spent = 0; spent < pairs * pairs / 1000 && spent < 1000 * pairs && is_open();)
      spent += anneal();
    if (is_open()) {
      constexpr size_t kGraphsAtOnce = 3;
      if (pairs <= BitGraph::kMaxSize &&
          budget_.fits(Candidates::bytes(problem_) + kGraphsAtOnce * BitGraph::bytes(pairs))) {
        search_cliques();
      } else {
        search_mappings();
      }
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
    return std::exchange(moves_, moves_ + moves_ / 2);
  }

  template <class Space, class MakeSpace>
  void take_turns(typename Space::Node root, const MakeSpace& make_space) {
    TreeSearch<Space> search(std::move(root), budget_);
    for (uint64_t steps = kFirstSearchSteps; is_open(); steps *= 2) {
      const std::optional<int64_t> open = search.run(make_space, steps);
      bound_ = std::min(bound_, open.value_or(0));
      if (is_open()) anneal();
    }
  }

  void search_cliques() {
    const Candidates candidates(problem_, budget_);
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
