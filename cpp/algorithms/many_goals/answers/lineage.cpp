#include "algorithms/many_goals/answers/lineage.h"

#include <numeric>

#include "terms/matcher.h"

namespace generalize {

void Lineage::add(const Pairing& step) {
  for (const Match match : step) steps_.add(match);
  steps_.close();
}

Unleased<Unleased<uint32_t>> Lineage::partners() const {
  Unleased<Unleased<uint32_t>> partners(steps_.size());
  Unleased<uint32_t> places(steps_[steps_.size() - 1].size());
  std::iota(places.begin(), places.end(), 0);
  for (size_t goal = steps_.size(); goal-- > 0;) {
    for (uint32_t& place : places) {
      budget_.poll();
      partners[goal].push_back(steps_[goal][place].right);
      place = steps_[goal][place].left;
    }
  }
  return partners;
}

void find_images(const TermStore& store, const Array<Goal>& goals, Generalization& result,
                 Budget& budget) {
  result.variables = variables_of(store, result.literals, budget);
  const Lease lease(budget, bytes_for(result.variables.size(), goals.size() * sizeof(TermId)));
  result.images.assign(goals.size(), {});
  Matcher matcher(store, {}, budget);
  for (size_t goal = 0; goal < goals.size(); ++goal) {
    for (size_t i = 0; i < result.literals.size(); ++i) {
      matcher.match(result.literals[i], goals[goal][result.partners[goal][i]]);
    }
    for (const TermId variable : result.variables)
      result.images[goal].push_back(matcher.image(variable));
    matcher.undo(0);
  }
}

}  // namespace generalize
