// Under substitution, whether some pairs have injective cuts is a search of its own, so exchanges
// are not tried one by one. The exact search looks through all exchanges of at most k pairs at
// once, and its bounds rule out most. It starts again from each better answer, until there is none.
#include "algorithms/cutting/kswap_substitution.h"

#include "algorithms/cutting/injective_start.h"
#include "algorithms/cutting/injective_substitution.h"
#include "algorithms/cutting/model/deepen.h"

namespace generalize {

using namespace cutting;

Solution kswap_substitution(const Problem& given, uint64_t k, Budget& budget) {
  Problem problem = given;
  problem.criteria = {given.criteria.measure, given.criteria.relation, true};
  if (k >= std::min(problem.left.size(), problem.right.size())) {
    return solve_injective_substitution(problem, budget).value();
  }
  Optimizer optimizer(problem, split_into_blocks(problem, budget).value(), budget);
  const InjectiveStart start = start_injective(problem, optimizer, budget).value();
  Incumbent<Answer> best = reporting_incumbent(start, budget);
  optimizer.anneal(Aim::most_value(start.bound), best);

  bool stable = false;
  while (!stable && best.value() < start.bound) {
    const Value before = best.value();
    const bool finished =
        !budget.stopped() &&
        optimizer.search_near(Pairing(best.answer().pairing), k, Aim::most_value(before + 1), best);
    if (!finished) break;
    stable = best.value() == before;
  }
  // If all pairs of a stable answer could be dropped, the search has seen every answer.
  const bool proved = best.value() == start.bound || (stable && k >= best.answer().pairing.size());
  Solution solution =
      deepen(problem, best.answer(), proved ? best.value() : start.bound, proved, budget);
  if (stable && !proved) solution.status = Status::kStable;
  return solution;
}

}  // namespace generalize
