// Taking each literal's first possible partner decides whether the one sequence embeds in the
// other, as in Higman's lemma. Doing so from both ends leaves a window of partners for each
// literal, and most often just one.
#include "algorithms/ordered/embedding_msg.h"

#include "algorithms/ordered/fewest_variables.h"
#include "algorithms/problem/weights.h"

namespace generalize {

std::optional<Solution> solve_embedding_msg(const Problem& problem, const EmbeddingRules& rules,
                                            Budget& budget) {
  assert(problem.criteria.measure == Measure::kTau && problem.forced.empty());
  Embedding embedding(problem.store, rules, budget);
  const auto fits = [&](Match match) {
    budget.poll();
    const TermPair pair = problem.literals(match);
    return problem.store.same_functor(pair.left, pair.right) && embedding.holds(pair);
  };

  Solution solution;
  Pairing& first = solution.pairing;
  first.reserve(problem.left.size());
  for (Match next{0, 0}; next.left < problem.left.size(); ++next.right) {
    if (problem.right.size() - next.right < problem.left.size() - next.left) return std::nullopt;
    if (fits(next)) first.push_back({next.left++, next.right});
  }

  solution.bound = problem.store.tau(problem.left);
  try {
    Pairing last = first;
    auto end = static_cast<uint32_t>(problem.right.size());
    for (auto match = last.rbegin(); match != last.rend(); ++match) {
      while (--end > match->right && !fits({match->left, end})) {
      }
      match->right = end;
    }
    if (last == first) {
      solution.bound = uncut_value(problem, first, budget);
      return solution;
    }

    CommonTau common_tau(problem.store, budget);
    Array<ordered::Link> links(budget);
    for (Match match : last) {
      for (++match.right; match.right-- > first[match.left].right;) {
        budget.step_or_throw();
        if (fits(match)) links.push_back({match, {1, common_tau(problem.literals(match))}});
      }
    }
    const ordered::BestChains best(links, problem.right.size(), budget);
    solution.pairing = best.example;
    solution.bound = uncut_value(problem, solution.pairing, budget);
    ordered::minimize_variables(problem, best, solution, budget);
  } catch (const LimitReached&) {
    solution.status = Status::kLimit;
  } catch (const OverMemoryLimit&) {
    if (!budget.has_limit()) throw;
    solution.status = Status::kLimit;
  }
  checked(solution.bound);
  return solution;
}

}  // namespace generalize
