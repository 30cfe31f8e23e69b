#include "algorithms/kswap.h"

#include <algorithm>

#include "algorithms/renaming_model.h"
#include "solvers/common_subgraph.h"
#include "solvers/subgraph_greedy.h"
#include "solvers/swap_search.h"

namespace generalize {
namespace {

// Then any pairing is one exchange from any other, so stable means optimal.
bool reaches_every_pairing(const SubgraphProblem& graphs, uint64_t k) {
  size_t most_pairs = 0;
  for (uint32_t label = 0; label < graphs.weights.size(); ++label) {
    most_pairs += std::min(graphs.left.edges_of_label[label].size(),
                           graphs.right.edges_of_label[label].size());
  }
  return k >= most_pairs;
}

bool is_one_to_one(const Problem& problem, const Pairing& pairing) {
  std::vector<bool> left(problem.left.size());
  std::vector<bool> right(problem.right.size());
  for (const Match match : pairing) {
    if (left[match.left] || right[match.right]) return false;
    left[match.left] = right[match.right] = true;
  }
  return true;
}

CommonSubgraph restrict_to(const RenamingPart& part, const std::vector<uint32_t>& partner) {
  CommonSubgraph subgraph;
  const std::vector<uint32_t>& right = part.right_literals;
  for (uint32_t edge = 0; edge < part.left_literals.size(); ++edge) {
    const uint32_t literal = partner[part.left_literals[edge]];
    if (literal == kNone) continue;
    const auto found = std::lower_bound(right.begin(), right.end(), literal);
    subgraph.pairs.push_back({edge, static_cast<uint32_t>(found - right.begin())});
    subgraph.weight += part.graphs.weight(edge);
  }
  return subgraph;
}

bool is_part_stable(const SubgraphProblem& graphs, CommonSubgraph subgraph, uint64_t k,
                    Budget& budget) {
  if (!reaches_every_pairing(graphs, k))
    return is_swap_stable(graphs, k, std::move(subgraph), budget);
  const int64_t weight = subgraph.weight;
  const int64_t enough = std::min(weight + 1, graphs.label_bound());
  return maximum_common_subgraph(graphs, {std::move(subgraph), 0, enough, {}}, budget).bound ==
         weight;
}

}  // namespace

Solution solve_kswap(const Problem& problem, uint64_t k, Budget& budget) {
  const RenamingModel model = model_renaming(problem, budget).value();
  std::vector<CommonSubgraph> chosen;
  Value value = model.certain_value;
  Value bound = model.certain_value;
  for (const RenamingPart& part : model.parts) {
    chosen.push_back(budget.stopped() ? CommonSubgraph{}
                                      : grow_common_subgraph(part.graphs, budget));
    value += part.unit * chosen.back().weight;
    bound += part.unit * part.graphs.label_bound();
  }

  bool is_stable = true;
  for (size_t i = 0; i < chosen.size(); ++i) {
    const RenamingPart& part = model.parts[i];
    const int64_t label_bound = part.graphs.label_bound();
    budget.report({value, bound});
    value -= part.unit * chosen[i].weight;
    if (reaches_every_pairing(part.graphs, k)) {
      BoundedSubgraph result =
          maximum_common_subgraph(part.graphs, {chosen[i], 0, label_bound, {}}, budget);
      is_stable = is_stable && result.best.weight == result.bound;
      bound -= part.unit * (label_bound - result.bound);
      chosen[i] = std::move(result.best);
    } else if (!swap_until_stable(part.graphs, k, chosen[i], budget)) {
      is_stable = false;
    }
    value += part.unit * chosen[i].weight;
  }
  const Status status = value == bound ? Status::kOptimal
                        : is_stable    ? Status::kStable
                                       : Status::kLimit;
  return {model.pairing(chosen), {}, status, bound};
}

std::optional<bool> is_kswap_stable(const Problem& problem, const Pairing& pairing, uint64_t k,
                                    Budget& budget) {
  Problem only_these = problem;
  only_these.forced = pairing;
  if (!is_one_to_one(problem, pairing) || !model_renaming(only_these, budget)) return std::nullopt;

  std::vector<uint32_t> partner(problem.left.size(), kNone);
  for (const Match match : pairing) partner[match.left] = match.right;
  const RenamingModel model = model_renaming(problem, budget).value();
  for (const Match match : model.certain) {
    if (partner[match.left] == kNone) return false;
  }
  for (const RenamingPart& part : model.parts) {
    if (is_part_stable(part.graphs, restrict_to(part, partner), k, budget)) continue;
    if (budget.stopped()) throw LimitReached{budget.cause()};
    return false;
  }
  return true;
}

}  // namespace generalize
