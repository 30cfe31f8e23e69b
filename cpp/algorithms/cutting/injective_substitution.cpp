#include "algorithms/cutting/injective_substitution.h"

#include "algorithms/cutting/injective_start.h"
#include "algorithms/cutting/model/deepen.h"

namespace generalize {

using namespace cutting;

std::optional<Solution> solve_injective_substitution(const Problem& problem, Budget& budget) {
  std::optional<Array<Block>> blocks = split_into_blocks(problem, budget);
  if (!blocks) return std::nullopt;
  Optimizer optimizer(problem, std::move(*blocks), budget);
  const std::optional<InjectiveStart> start = start_injective(problem, optimizer, budget);
  if (!start) return std::nullopt;

  Aim aim = Aim::most_value(start->bound);
  // With a target, only an answer of that value is of use, and the first one ends the search.
  if (problem.target) {
    if (problem.target->value > start->bound) return std::nullopt;
    aim.floor = aim.ceiling = problem.target->value;
  }
  Incumbent<Answer> best = reporting_incumbent(*start, budget);
  const auto [finished, bound] = optimizer.optimize(aim, best);
  if (finished && best.value() < aim.floor) return std::nullopt;
  return deepen(problem, best.answer(), finished ? best.value() : std::min(bound, start->bound),
                finished, budget);
}

}  // namespace generalize
