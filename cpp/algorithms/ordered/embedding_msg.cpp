// Taking each literal's first possible partner decides whether the one sequence embeds in the
// other, as in Higman's lemma. Doing so from both ends leaves a window of partners for each
// literal, and most often just one.
#include "algorithms/ordered/embedding_msg.h"

#include "algorithms/ordered/fewest_variables.h"
#include "algorithms/problem/weights.h"
#include "base/within_memory.h"

namespace generalize {
namespace {

class EmbeddingPairer {
 public:
  EmbeddingPairer(const Problem& problem, const EmbeddingRules& rules, Budget& budget)
      : problem_(problem), budget_(budget), embedding_(problem.store, rules, budget) {}

  std::optional<Pairing> first_partners() {
    Pairing first;
    const bool found = take_first_partners(
        problem_.left.size(), problem_.right.size(), [&](Match match) { return fits(match); },
        [&](Match match) { first.push_back(match); });
    return found ? std::optional(std::move(first)) : std::nullopt;
  }

  // From the first partners.
  void optimize(Solution& solution) {
    const Pairing last = last_partners(solution.pairing);
    if (last == solution.pairing) {
      solution.bound = uncut_value(problem_, last, budget_);
      return;
    }
    const ordered::BestChains best(links_between(solution.pairing, last), problem_.right.size(),
                                   budget_);
    solution.pairing = best.example;
    solution.bound = uncut_value(problem_, solution.pairing, budget_);
    ordered::minimize_variables(problem_, best, solution, budget_);
  }

 private:
  bool fits(Match match) {
    budget_.poll();
    const TermPair pair = problem_.literals(match);
    return problem_.store.same_functor(pair.left, pair.right) && embedding_.holds(pair);
  }

  Pairing last_partners(Pairing pairing) {
    auto right = static_cast<uint32_t>(problem_.right.size());
    for (auto match = pairing.rbegin(); match != pairing.rend(); ++match) {
      --right;
      while (right > match->right && !fits({match->left, right})) --right;
      match->right = right;
    }
    return pairing;
  }

  // A chain gains first by its length, so the best ones pair every left literal.
  Array<ordered::Link> links_between(const Pairing& first, const Pairing& last) {
    CommonTau common_tau(problem_.store, budget_);
    Array<ordered::Link> links(budget_);
    for (Match match : last) {
      for (++match.right; match.right-- > first[match.left].right;) {
        budget_.step_or_throw();
        if (fits(match)) links.push_back({match, {1, common_tau(problem_.literals(match))}});
      }
    }
    return links;
  }

  const Problem& problem_;
  Budget& budget_;
  Embedding embedding_;
};

}  // namespace

std::optional<Solution> solve_embedding_msg(const Problem& problem, const EmbeddingRules& rules,
                                            Budget& budget) {
  assert(problem.criteria.measure == Measure::kTau && problem.forced.empty());
  EmbeddingPairer pairer(problem, rules, budget);
  std::optional<Pairing> first = pairer.first_partners();
  if (!first) return std::nullopt;
  Solution solution{std::move(*first), {}, Status::kOptimal, problem.store.tau(problem.left)};
  if (!within_limits(budget, [&] { pairer.optimize(solution); })) solution.status = Status::kLimit;
  checked(solution.bound);
  return solution;
}

}  // namespace generalize
