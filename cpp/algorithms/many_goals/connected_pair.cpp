// Those methods make terms, and a Problem's store may be shared by threads. So they get a copy of
// the two goals, and the solution carries what they have built.
#include "algorithms/many_goals/connected_pair.h"

#include "algorithms/many_goals/many_goals.h"
#include "terms/excerpt.h"

namespace generalize {

std::optional<Solution> solve_connected_pair(const Problem& problem, Method solve_pair,
                                             Budget& budget) {
  const auto built = std::make_shared<Built>(Built{TermStore(budget), {}});
  built->store.set_laws(problem.store.shared_laws());
  Goal both = problem.left;
  both.append(problem.right.begin(), problem.right.end());
  const Goal originals = copy_terms(problem.store, both, built->store, {}, budget);
  TermId* const middle = both.begin() + problem.left.size();
  ManyProblem many(built->store, Unleased<Goal>{{both.begin(), middle}, {middle, both.end()}},
                   problem.criteria);
  for (const Match match : problem.forced) {
    many.forced[0].push_back(match.left);
    many.forced[1].push_back(match.right);
  }
  many.forbidden = problem.forbidden;
  std::optional<ManyAnswer> answer = solve_many(many, solve_pair, budget);
  if (!answer) return std::nullopt;

  Generalization& general = built->general = std::move(answer->general);
  for (Goal& images : general.images) {
    for (TermId& image : images) image = originals[image];
  }
  Solution solution{{}, {}, general.status, general.bound};
  for (size_t i = 0; i < general.literals.size(); ++i)
    solution.pairing.push_back({general.partners[0][i], general.partners[1][i]});
  solution.built = built;
  return solution;
}

}  // namespace generalize
