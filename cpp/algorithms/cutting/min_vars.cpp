// The best size or τ is known by now. This file gets a lower bound on the variables from each goal
// alone, tries cheap answers that often meet it, and leaves the rest to the Optimizer.
#include "algorithms/cutting/min_vars.h"

#include "algorithms/cutting/bounds/side_cover.h"
#include "algorithms/cutting/heuristics/grow.h"
#include "algorithms/cutting/model/deepen.h"
#include "algorithms/cutting/optimizer.h"
#include "base/techniques.h"

namespace generalize {
namespace {

using namespace cutting;

Answer as_answer(const Problem& problem, const Solution& optimum, Budget& budget) {
  VariableSet cuts(false);
  for (const TermPair cut : optimum.cuts) cuts.add(cut);
  const auto is_cut = [&](TermPair pair) { return cuts.contains(pair); };
  return {optimum.pairing, list_variables(problem, optimum, is_cut, budget), optimum.bound};
}

// Gives an answer for a problem without injectivity. An injective draft reuses variables wherever
// it can, so its pairs are taken first. The other literals are paired in any order, to fill each
// block.
Answer pair_by_likeness(const Problem& problem, const Optimizer& optimizer, Budget& budget) {
  Problem injective = problem;
  injective.criteria.injective = true;
  Draft grown(injective, budget);
  for (const Match match : problem.forced) grown.add(match);
  grow(grown, optimizer.goals(), budget);
  Draft draft(problem, budget);
  for (const Match match : problem.forced) draft.add(match);
  for (const Match match : grown.answer().pairing) {
    if (draft.is_single(0, match.left)) draft.add(match);
  }
  for (const Block& block : optimizer.blocks()) {
    auto right = block.right.begin();
    for (const uint32_t left : block.left) {
      budget.poll();
      while (right != block.right.end() && !draft.is_single(1, *right)) ++right;
      if (right != block.right.end() && draft.is_single(0, left)) draft.add({left, *right});
    }
  }
  return draft.answer();
}

// Keeps the pairing, and cuts wherever the subterm of goal `side` is in the cover. Cuts do not
// change the size, so an lcg stays one, and against a renamed copy it gets as few variables as the
// cover has terms. Gives nullopt if those cuts clash.
std::optional<Answer> cut_at_cover(const Problem& problem, Answer answer, const SideCover& cover,
                                   size_t side, Budget& budget) {
  const auto is_cut = [&](TermPair pair) { return cover.terms.contains(image(pair, side)); };
  answer.variables = list_variables(problem, {answer.pairing, {}}, is_cut, budget);
  VariableSet variables(problem.criteria.injective);
  for (const TermPair pair : answer.variables) {
    budget.poll();
    if (!variables.admits(pair)) return std::nullopt;
    variables.add(pair);
  }
  return answer;
}

}  // namespace

std::optional<Solution> minimize_variables(const Problem& problem, const Solution& optimum,
                                           Budget& budget) {
  const Criteria& criteria = problem.criteria;
  Optimizer optimizer(problem, split_into_blocks(problem, budget).value(), budget);
  const std::array covers{cover_side(problem, optimizer.blocks(), optimum, 0, budget),
                          cover_side(problem, optimizer.blocks(), optimum, 1, budget)};
  const size_t side = covers[1].size > covers[0].size ? 1 : 0;
  Aim aim = Aim::fewest_variables(optimum.bound);
  aim.ceiling = -static_cast<int64_t>(covers[side].size);
  if (problem.target) {
    const auto wanted = -static_cast<int64_t>(problem.target->variables);
    if (wanted > aim.ceiling) return std::nullopt;
    aim.floor = aim.ceiling = wanted;
  }

  const Answer given = as_answer(problem, optimum, budget);
  Incumbent<Answer> best(aim.score(given), given);
  const auto offer = [&](const Answer& answer) { return best.offer(aim.score(answer), answer); };
  const auto recut = [&](const Answer& answer) {
    const bool is_due =
        best.value() < aim.ceiling && criteria.measure == Measure::kSize && chooses_cuts(criteria);
    if (!is_due || !budget.uses(Technique::kCutAtCover)) return;
    const std::optional<Answer> cut = cut_at_cover(problem, answer, covers[side], side, budget);
    budget.count(Technique::kCutAtCover, cut && offer(*cut) ? 1 : 0);
  };
  recut(given);
  if (!criteria.injective && best.value() < aim.ceiling && !budget.stopped() &&
      budget.uses(Technique::kLikenessPairing)) {
    const Answer alike = pair_by_likeness(problem, optimizer, budget);
    budget.count(Technique::kLikenessPairing, offer(alike) ? 1 : 0);
    recut(alike);
  }

  const bool finished = optimizer.optimize(aim, best).finished;
  if (finished && best.value() < aim.floor) return std::nullopt;
  return deepen(problem, best.answer(), optimum.bound, finished, budget);
}

}  // namespace generalize
