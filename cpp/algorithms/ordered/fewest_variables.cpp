// The best alignments are the paths of a graph, and each link on a path needs some variables: a
// minimum label path problem, which is NP-hard. The search is branch and bound on whether a
// variable is used, with the bound of chain_relaxation.h.
//
// A branch holds the answers that have all its used variables and none of its banned ones. A chain
// that needs only used variables is as good as any of them, so the search ends whatever the bound.
#include "algorithms/ordered/fewest_variables.h"

#include "algorithms/cutting/model/deepen.h"
#include "algorithms/ordered/chain_relaxation.h"
#include "algorithms/problem/expansions.h"
#include "algorithms/problem/generalization.h"
#include "base/containers/polled.h"
#include "base/techniques.h"
#include "base/within_memory.h"
#include "solvers/incumbent.h"
#include "solvers/tree_search.h"

namespace generalize::ordered {
namespace {

using cutting::Answer;

// Subgradient steps buy a stronger bound with time. Below the root, they start warm.
struct Schedule {
  int rounds;
  float decay;  // of the step size, after a round that did not raise the bound
};
constexpr Schedule kAtRoot{300, 0.95F};
constexpr Schedule kBelowRoot{20, 0.85F};

struct Decision {
  uint32_t variable;
  Use use;
};

// The score of an answer is minus its number of variables.
class ChainSpace {
 public:
  struct Node {
    Unleased<Decision> decisions;
    Value fewest = 0;  // a lower bound on the variables
    bool is_root = false;
    uint32_t variable = ChoiceGraph::kNone;  // to branch on, once the node is bounded
    uint32_t branches_taken = 0;
    Lease lease;
  };

  ChainSpace(const Problem& problem, const BestChains& chains, const ChoiceGraph& graph,
             Incumbent<Answer>& best, Budget& budget)
      : problem_(problem),
        chains_(chains),
        graph_(graph),
        best_(best),
        budget_(budget),
        relaxation_(chains, graph, problem.right.size(), budget),
        uses_(budget),
        unpaid_(budget) {}

  Branch branch(Node& parent, Node& child) {
    if (parent.fewest > wanted() || parent.branches_taken == 2) return Branch::kExhausted;
    if (parent.variable == ChoiceGraph::kNone) {
      tighten(parent);
      return Branch::kClosed;
    }
    budget_.poll(parent.decisions.size());
    child.lease = Lease(budget_, bytes_for(parent.decisions.size(), 2 * sizeof(Decision)));
    child.decisions = parent.decisions;
    child.decisions.push_back(
        {parent.variable, parent.branches_taken++ == 0 ? Use::kUsed : Use::kBanned});
    child.fewest = parent.fewest;
    child.is_root = false;
    child.variable = ChoiceGraph::kNone;
    child.branches_taken = 0;
    return Branch::kOpen;
  }
  static int64_t bound(const Node& node) { return -node.fewest; }

 private:
  static constexpr Value kUnit = ChainRelaxation::kUnit;

  // The most variables that an answer may have, to be of use.
  Value wanted() const {
    const Value found = -best_.value();
    if (!problem_.target) return found - 1;
    const auto target = static_cast<Value>(problem_.target->variables);
    return found <= target ? -1 : target;
  }

  // Raises the node's bound, and picks its variable unless the bound or a limit makes that moot.
  void tighten(Node& node) {
    uses_.assign(graph_.variables.size(), Use::kFree);
    unpaid_.assign(graph_.variables.size(), 0);
    for (const Decision decision : node.decisions) uses_[decision.variable] = decision.use;
    const Schedule schedule = node.is_root ? kAtRoot : kBelowRoot;
    float pace = 1;
    Value highest = INT64_MIN;
    for (int round = 0; round < schedule.rounds; ++round) {
      if (!budget_.step()) return;
      const std::optional<Value> bound = relaxation_.solve(uses_);
      if (bound) offer_chain();
      node.fewest = bound ? std::max(node.fewest, (*bound + kUnit - 1) / kUnit) : kMaxValue;
      const Value most = wanted();
      if (!bound || node.fewest > most) return;
      for (const uint32_t variable : relaxation_.variables())
        unpaid_[variable] += 1 + std::max<Value>(0, relaxation_.unpaid(variable));
      if (*bound <= highest) pace *= schedule.decay;
      highest = std::max(highest, *bound);

      if (!budget_.uses(Technique::kChainSubgradient)) break;
      const bool moved =
          relaxation_.step(uses_, pace * static_cast<float>((most + 1) * kUnit - *bound));
      budget_.count(Technique::kChainSubgradient, moved ? 1 : 0);
      if (!moved) break;
    }
    pick_variable(node);
  }

  // Picks the free variable whose cost the relaxation dodged most. If the chains used no free one,
  // the count of the used ones closes the node.
  void pick_variable(Node& node) {
    Value most = 0;
    Value used = 0;
    polled_loop(uses_.size(), budget_, [&](size_t variable) {
      used += uses_[variable] == Use::kUsed ? 1 : 0;
      if (uses_[variable] != Use::kFree || unpaid_[variable] <= most) return;
      most = unpaid_[variable];
      node.variable = variable;
    });
    node.fewest = std::max(node.fewest, used);
  }

  void offer_chain() {
    const Value score = -static_cast<Value>(relaxation_.variables().size());
    if (score <= best_.value()) return;
    Answer answer;
    for (const uint32_t link : relaxation_.links())
      answer.pairing.push_back(chains_.links[link].match);
    for (const uint32_t variable : relaxation_.variables())
      answer.variables.push_back(graph_.variables[variable]);
    best_.offer(score, answer);
  }

  const Problem& problem_;
  const BestChains& chains_;
  const ChoiceGraph& graph_;
  Incumbent<Answer>& best_;
  Budget& budget_;
  ChainRelaxation relaxation_;
  Array<Use> uses_;
  Array<Value> unpaid_;  // by variable, over the rounds at this node
};

}  // namespace

void minimize_variables(const Problem& problem, const BestChains& best, Solution& solution,
                        Budget& budget) {
  const bool has_one_pairing = best.links.size() == solution.pairing.size();
  if (has_one_pairing && !cutting::chooses_cuts(problem.criteria) &&
      problem.store.laws() == nullptr && budget.uses(Technique::kOneChain)) {
    budget.count(Technique::kOneChain, 1);
    return;
  }
  const auto given = static_cast<Value>(evaluate(problem, solution, budget).variables);
  const ChoiceGraph graph(problem, best.links, budget);
  ChainSpace::Node root;
  root.is_root = true;
  Incumbent<Answer> found(-given, {});
  bool finished = false;
  within_memory(budget, [&] {
    finished = !TreeSearch<ChainSpace>(std::move(root), budget).run([&](Budget& own) {
      return ChainSpace(problem, best, graph, found, own);
    });
  });
  if (found.value() > -given) {
    assert(!found.answer().pairing.empty());
    Solution leaner{found.answer().pairing, {}, Status::kOptimal, solution.bound};
    if (problem.store.laws() == nullptr) {
      leaner = cutting::deepen(problem, found.answer(), solution.bound, finished, budget);
    }
    expand_within(problem, found.answer().variables, leaner, budget);
    solution = std::move(leaner);
  }
  const bool misses_target =
      problem.target && -found.value() > static_cast<Value>(problem.target->variables);
  solution.status = finished && !misses_target ? Status::kOptimal : Status::kLimit;
}

}  // namespace generalize::ordered
