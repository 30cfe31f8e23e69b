// Those methods make terms, and a Problem's store may be shared by threads. So they get a copy of
// the two goals, and the solution carries what they have built.
#include "algorithms/many_goals/connected_pair.h"

#include "algorithms/many_goals/many_goals.h"
#include "terms/excerpt.h"

namespace generalize {
namespace {

// A Solution may outlive its Budget, so nothing in the copy is leased.
Built unleased_copy(const TermStore& store, const Generalization& general, const Goal& originals,
                    Budget& budget) {
  Built built;
  built.store.set_laws(store.shared_laws());
  Goal terms(general.literals.begin(), general.literals.end());
  terms.append(general.variables.begin(), general.variables.end());
  copy_terms(store, terms, built.store, {}, budget);
  TermId* const middle = terms.begin() + general.literals.size();
  built.general.literals = Goal(terms.begin(), middle);
  built.general.variables = Goal(middle, terms.end());
  for (const Goal& images : general.images) {
    Goal& copies = built.general.images.emplace_back();
    for (const TermId image : images) copies.push_back(originals[image]);
  }
  for (const Unleased<uint32_t>& partners : general.partners)
    built.general.partners.emplace_back(partners.begin(), partners.end());
  return built;
}

}  // namespace

std::optional<Solution> solve_connected_pair(const Problem& problem, Method solve_pair,
                                             Budget& budget) {
  TermStore store(budget);
  store.set_laws(problem.store.shared_laws());
  Goal both = problem.left;
  both.append(problem.right.begin(), problem.right.end());
  const Goal originals = copy_terms(problem.store, both, store, {}, budget);
  TermId* const middle = both.begin() + problem.left.size();
  ManyProblem many(store, Unleased<Goal>{{both.begin(), middle}, {middle, both.end()}},
                   problem.criteria);
  for (const Match match : problem.forced) {
    many.forced[0].push_back(match.left);
    many.forced[1].push_back(match.right);
  }
  many.forbidden = problem.forbidden;
  std::optional<ManyAnswer> answer = solve_many(many, solve_pair, budget);
  if (!answer) return std::nullopt;

  const Generalization& general = answer->general;
  Solution solution{{}, {}, general.status, general.bound};
  for (size_t i = 0; i < general.literals.size(); ++i)
    solution.pairing.push_back({general.partners[0][i], general.partners[1][i]});
  solution.built = std::make_shared<Built>(unleased_copy(store, general, originals, budget));
  return solution;
}

}  // namespace generalize
