#include "algorithms/injective_renaming.h"

#include "algorithms/renaming_model.h"
#include "solvers/common_subgraph.h"
#include "solvers/subgraph_greedy.h"

namespace generalize {

std::optional<Solution> solve_injective_renaming(const Problem& problem, Budget& budget) {
  const std::optional<RenamingModel> model = model_renaming(problem, budget);
  if (!model) return std::nullopt;

  // Every part gets an answer before any part gets a proof.
  std::vector<CommonSubgraph> chosen;
  Value value = model->certain_value;
  Value bound = model->certain_value;
  for (const RenamingPart& part : model->parts) {
    chosen.push_back(budget.stopped() ? CommonSubgraph{}
                                      : grow_common_subgraph(part.graphs, budget));
    value += part.unit * chosen.back().weight;
    bound += part.unit * part.graphs.label_bound();
  }

  const std::optional<Optimum>& target = problem.target;
  for (size_t i = 0; i < chosen.size() && !(target && bound < target->value); ++i) {
    const RenamingPart& part = model->parts[i];
    SubgraphRequest request;
    request.start = std::move(chosen[i]);
    request.ceiling = part.graphs.label_bound();
    const Value other_value = value - part.unit * request.start.weight;
    const Value other_bound = bound - part.unit * request.ceiling;
    if (target) {
      request.ceiling = std::min(request.ceiling, (target->value - other_value) / part.unit);
      request.floor = std::max<Value>(target->value - other_bound - 1, 0) / part.unit;
    }
    request.report = [&](int64_t weight, int64_t part_bound) {
      budget.report({other_value + part.unit * weight, other_bound + part.unit * part_bound});
    };
    BoundedSubgraph result = maximum_common_subgraph(part.graphs, request, budget);
    value = other_value + part.unit * result.best.weight;
    bound = other_bound + part.unit * result.bound;
    chosen[i] = std::move(result.best);
  }
  return Solution{
      model->pairing(chosen), {}, value == bound ? Status::kOptimal : Status::kLimit, bound};
}

}  // namespace generalize
