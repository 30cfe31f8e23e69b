#include "algorithms/renaming/renaming_answer.h"

#include <algorithm>

#include "algorithms/problem/expansions.h"
#include "base/containers/polled.h"
#include "base/techniques.h"
#include "solvers/subgraph/common_subgraph.h"
#include "solvers/subgraph/heuristics/subgraph_greedy.h"

namespace generalize {

RenamingAnswer::RenamingAnswer(const Problem& problem, const RenamingModel& model, Budget& budget)
    : problem_(problem),
      model_(model),
      budget_(budget),
      subgraphs_(model.parts.size()),
      value_(model.certain_value),
      bound_(model.certain_value) {
  for (const RenamingPart& part : model.parts) bound_ += part.unit * part.graphs.label_bound();
  if (!budget.uses(Technique::kGreedyMapping)) return;
  for (size_t i = 0; i < subgraphs_.size() && !budget.stopped(); ++i) {
    replace(i, grow_common_subgraph(model.parts[i].graphs, budget));
    budget.count(Technique::kGreedyMapping, subgraphs_[i].pairs.size());
  }
}

void RenamingAnswer::replace(size_t part, CommonSubgraph subgraph) {
  value_ += model_.parts[part].unit * (subgraph.weight - subgraphs_[part].weight);
  subgraphs_[part] = std::move(subgraph);
  budget_.report({value_, bound_});
}

bool RenamingAnswer::solve_exactly(size_t part, const std::optional<Optimum>& target) {
  budget_.poll(64);
  const SubgraphProblem& graphs = model_.parts[part].graphs;
  const Value unit = model_.parts[part].unit;
  SubgraphRequest request{subgraphs_[part], 0, graphs.label_bound(), {}};
  const Value other_value = value_ - unit * request.start.weight;
  const Value other_bound = bound_ - unit * request.ceiling;
  if (target) {
    request.ceiling = std::min(request.ceiling, (target->value - other_value) / unit);
    request.floor = std::max<Value>(target->value - other_bound - 1, 0) / unit;
  }
  request.report = [&](int64_t weight, int64_t bound) {
    budget_.report({other_value + unit * weight, other_bound + unit * bound});
  };
  BoundedSubgraph result = maximum_common_subgraph(graphs, request, budget_);
  const bool is_proved = result.best.weight == result.bound;
  bound_ = other_bound + unit * result.bound;
  replace(part, std::move(result.best));
  return is_proved;
}

Unleased<TermPair> RenamingAnswer::renaming() const {
  Unleased<TermPair> links(model_.certain_links.begin(), model_.certain_links.end());
  for (size_t i = 0; i < subgraphs_.size(); ++i) {
    const RenamingPart& part = model_.parts[i];
    const Mapping mapping(part.graphs, subgraphs_[i]);
    polled_loop(mapping.image.size(), budget_, [&](size_t vertex) {
      if (mapping.image[vertex] != kNone)
        links.push_back({part.variables[0][vertex], part.variables[1][mapping.image[vertex]]});
    });
  }
  return links;
}

Solution RenamingAnswer::solution(Status otherwise) const {
  Solution solution{model_.certain, {}, value_ == bound_ ? Status::kOptimal : otherwise, bound_};
  for (size_t i = 0; i < subgraphs_.size(); ++i) {
    for (const EdgePair pair : subgraphs_[i].pairs)
      solution.pairing.push_back(model_.parts[i].match(pair));
  }
  if (problem_.store.laws() != nullptr) expand_within(problem_, renaming(), solution, budget_);
  return solution;
}

}  // namespace generalize
