#include "algorithms/kswap.h"

#include <algorithm>

#include "algorithms/cutting/kswap_substitution.h"
#include "algorithms/renaming/injective_renaming.h"
#include "algorithms/renaming/renaming_answer.h"
#include "base/techniques.h"
#include "solvers/subgraph/common_subgraph.h"
#include "solvers/subgraph/heuristics/form_swaps.h"
#include "solvers/subgraph/heuristics/subgraph_greedy.h"
#include "solvers/subgraph/heuristics/swap_search.h"

namespace generalize {
namespace {

// Then any pairing is one exchange from any other, so stable means optimal.
bool reaches_every_pairing(const SubgraphProblem& graphs, uint64_t k) {
  size_t most_pairs = 0;
  for (uint32_t label = 0; label < graphs.label_count(); ++label)
    most_pairs += graphs.most_pairs(label);
  return k >= most_pairs;
}

// Where a descent ends depends on its start, and on small goals starts are cheap. Each round takes
// a few as far as small exchanges go, and the best of them all the way.
void try_other_starts(const SubgraphProblem& graphs, uint32_t k, CommonSubgraph& best,
                      Budget& budget) {
  constexpr size_t kMostPairs = 4096;
  constexpr int kRounds = 3;
  constexpr int kStartsPerRound = 5;
  constexpr uint32_t kSmallExchange = 2;
  if (!budget.uses(Technique::kSwapRestarts, graphs.pair_count() <= kMostPairs)) return;
  Random random;
  for (int round = 0; round < kRounds && best.weight < graphs.label_bound(); ++round) {
    CommonSubgraph leader;
    for (int i = 0; i < kStartsPerRound; ++i) {
      CommonSubgraph start = grow_common_subgraph(graphs, budget, &random);
      if (!swap_until_stable(graphs, std::min(k, kSmallExchange), start, budget)) return;
      if (start.weight > leader.weight) leader = std::move(start);
    }
    if (!swap_until_stable(graphs, k, leader, budget)) return;
    budget.count(Technique::kSwapRestarts, leader.weight > best.weight ? 1 : 0);
    if (leader.weight > best.weight) best = std::move(leader);
  }
}

bool is_one_to_one(const Problem& problem, const Pairing& pairing) {
  Unleased<bool> left(problem.left.size());
  Unleased<bool> right(problem.right.size());
  for (const Match match : pairing) {
    if (left[match.left] || right[match.right]) return false;
    left[match.left] = right[match.right] = true;
  }
  return true;
}

bool has_forms(const SubgraphProblem& graphs) {
  return std::any_of(graphs.form_counts.begin(), graphs.form_counts.end(),
                     [](uint32_t count) { return count > 1; });
}

// Goes on from a subgraph that is stable while its pairs keep their forms. False at a limit.
bool turn_until_stable(const SubgraphProblem& graphs, uint32_t k, CommonSubgraph& subgraph,
                       Budget& budget) {
  try {
    while (swap_and_turn(graphs, k, subgraph, budget)) {
      if (!swap_until_stable(graphs, k, subgraph, budget)) return false;
    }
  } catch (const LimitReached&) {
    return false;
  }
  return true;
}

// The pairs of the part, or nullopt if they are no injective renaming.
std::optional<CommonSubgraph> restrict_to(const RenamingPart& part, const Array<uint32_t>& partner,
                                          Budget& budget) {
  const SubgraphProblem& graphs = part.graphs;
  CommonSubgraph subgraph;
  for (uint32_t edge = 0; edge < part.literals[0].size(); ++edge) {
    budget.poll();
    const uint32_t literal = partner[part.literals[0][edge]];
    if (literal == kNone) continue;
    const uint32_t other = part.edge_of(1, literal);
    if (other == kNone || graphs.right.labels[other] != graphs.left.labels[edge])
      return std::nullopt;
    subgraph.pairs.push_back({edge, other});
    subgraph.weight += graphs.weight(edge);
  }
  if (has_forms(graphs)) {
    if (!choose_forms(graphs, subgraph, budget)) return std::nullopt;
    return subgraph;
  }
  Mapping mapping(graphs);
  for (const EdgePair pair : subgraph.pairs) {
    budget.poll(8 * graphs.left.ends[pair.left].size());
    if (!mapping.allows(graphs, pair)) return std::nullopt;
    mapping.link(graphs, pair);
  }
  return subgraph;
}

// The test needs every form as an edge, however many there are.
RenamingModel model_all_forms(const Problem& problem, Budget& budget) {
  constexpr size_t kLeastBytesPerForm = 64;
  RenamingModel model =
      model_renaming(problem, budget, budget.memory_left() / kLeastBytesPerForm).value();
  if (!model.is_declined) return model;
  const size_t limit = budget.limits_left().memory;
  throw OverMemoryLimit{limit + 1, limit};
}

bool is_part_stable(const SubgraphProblem& graphs, CommonSubgraph subgraph, uint64_t k,
                    Budget& budget) {
  if (!reaches_every_pairing(graphs, k)) {
    return has_forms(graphs) ? !swap_and_turn(graphs, k, subgraph, budget)
                             : is_swap_stable(graphs, k, std::move(subgraph), budget);
  }
  const int64_t weight = subgraph.weight;
  const int64_t enough = std::min(weight + 1, graphs.label_bound());
  return maximum_common_subgraph(graphs, {std::move(subgraph), 0, enough, {}}, budget).bound ==
         weight;
}

}  // namespace

Solution solve_kswap(const Problem& problem, uint64_t k, Budget& budget) {
  if (!only_renames(problem)) return kswap_substitution(problem, k, budget);
  const RenamingModel model = model_renaming(problem, budget).value();
  if (model.is_declined) return kswap_substitution(problem, k, budget);
  RenamingAnswer answer(problem, model, budget);
  bool is_stable = true;
  for (size_t part = 0; part < model.parts.size() && is_stable; ++part) {
    const SubgraphProblem& graphs = model.parts[part].graphs;
    if (reaches_every_pairing(graphs, k)) {
      is_stable = answer.solve_exactly(part);
      continue;
    }
    CommonSubgraph subgraph = answer.subgraph(part);
    is_stable = swap_until_stable(graphs, k, subgraph, budget);
    if (is_stable) try_other_starts(graphs, k, subgraph, budget);
    if (is_stable && has_forms(graphs)) is_stable = turn_until_stable(graphs, k, subgraph, budget);
    answer.replace(part, std::move(subgraph));
  }
  return answer.solution(is_stable ? Status::kStable : Status::kLimit);
}

std::optional<bool> is_kswap_stable(const Problem& problem, const Pairing& pairing, uint64_t k,
                                    Budget& budget) {
  if (!is_one_to_one(problem, pairing)) return std::nullopt;
  Unleased<uint32_t> partner(problem.left.size(), kNone);
  for (const Match match : pairing) partner[match.left] = match.right;
  const RenamingModel model = model_all_forms(problem, budget);
  const auto is_paired = [&](Match match) { return partner[match.left] == match.right; };
  const size_t certain = std::count_if(model.certain.begin(), model.certain.end(), is_paired);
  size_t modelled = certain;
  Unleased<CommonSubgraph> subgraphs;
  for (const RenamingPart& part : model.parts) {
    std::optional<CommonSubgraph> subgraph = restrict_to(part, partner, budget);
    if (!subgraph) return std::nullopt;
    modelled += subgraph->pairs.size();
    subgraphs.push_back(std::move(*subgraph));
  }
  // Any other pair is of two literals that are no variants.
  if (modelled < pairing.size()) return std::nullopt;

  if (certain < model.certain.size()) return false;
  for (size_t i = 0; i < subgraphs.size(); ++i) {
    if (is_part_stable(model.parts[i].graphs, std::move(subgraphs[i]), k, budget)) continue;
    if (budget.stopped()) throw LimitReached{budget.cause()};
    return false;
  }
  return true;
}

}  // namespace generalize
