#include "algorithms/min_vars.h"

#include "algorithms/deepen.h"
#include "algorithms/grow.h"
#include "algorithms/optimizer.h"

namespace generalize {

using namespace cutting;

namespace {

// How many variables of one goal every optimum must map to, each from a variable of its own.
size_t count_unavoidable(const Problem& problem, const std::vector<Block>& blocks,
                         const Solution& optimum, size_t side, Budget& budget) {
  const TermStore& store = problem.store;
  const Criteria& criteria = problem.criteria;
  const Goal& goal = side == 0 ? problem.left : problem.right;
  Goal pending;
  for (const Match match : problem.forced) pending.push_back(image(problem.literals(match), side));
  Goal pairable = pending;
  size_t capacity = pending.size();
  for (const Block& block : blocks) {
    capacity += block.capacity();
    for (const uint32_t member : members(block, side)) {
      pairable.push_back(goal[member]);
      if (members(block, side).size() == block.capacity()) pending.push_back(goal[member]);
    }
  }
  const bool by_size = criteria.measure == Measure::kSize;
  const bool keeps_all = !by_size && optimum.bound == store.tau(pairable);
  const bool fills_blocks = by_size ? optimum.pairing.size() == capacity
                                    : !criteria.injective && problem.forbidden.empty();
  if (!fills_blocks && !keeps_all) pending.resize(problem.forced.size());
  if (keeps_all) pending = std::move(pairable);

  const bool goes_deep = keeps_all || criteria.relation == Relation::kRenaming;
  FlatMap<bool> seen;
  size_t count = 0;
  while (!pending.empty()) {
    const TermId term = pending.back();
    pending.pop_back();
    for (uint32_t i = 0; i < store.arity(term); ++i) {
      budget.poll();
      const TermId arg = store.arg(term, i);
      if (store.is_ground(arg) || !seen.insert(arg, true).second) continue;
      if (store.is_variable(arg)) ++count;
      if (goes_deep) pending.push_back(arg);
    }
  }
  return count;
}

// Pairs what an injective draft can, which shares variables well, and then the rest anyhow.
void pair_by_likeness(const Problem& problem, const Optimizer& optimizer, Draft& draft,
                      Budget& budget) {
  Problem injective = problem;
  injective.criteria.injective = true;
  Draft grown(injective, budget);
  for (const Match match : problem.forced) grown.add(match);
  grow(grown, optimizer.goals(), budget);
  draft.clear();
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
}

}  // namespace

std::optional<Solution> minimize_variables(const Problem& problem, const Solution& optimum,
                                           Budget& budget) {
  Optimizer optimizer(problem, split_into_blocks(problem, budget).value(), budget);
  const auto unavoidable = [&](size_t side) {
    return count_unavoidable(problem, optimizer.blocks(), optimum, side, budget);
  };
  Aim aim{optimum.bound, kNoScore + 1,
          -static_cast<int64_t>(std::max(unavoidable(0), unavoidable(1)))};
  if (problem.target) {
    const auto wanted = -static_cast<int64_t>(problem.target->variables);
    if (wanted > aim.ceiling) return std::nullopt;
    aim.floor = aim.ceiling = wanted;
  }

  const Answer given{optimum.pairing, list_variables(problem, optimum, budget), optimum.bound};
  Incumbent<Answer> best(aim.score(given), given);
  Draft draft(problem, budget);
  if (best.value() < aim.ceiling && !budget.stopped()) {
    if (chooses_cuts(problem.criteria) &&
        std::all_of(given.pairing.begin(), given.pairing.end(),
                    [&](Match match) { return draft.add(match); })) {
      best.offer(aim.score(draft.score()), draft.answer());
    }
    if (!problem.criteria.injective) {
      pair_by_likeness(problem, optimizer, draft, budget);
      best.offer(aim.score(draft.score()), draft.answer());
    }
  }
  const Value relaxed_value = problem.criteria.injective
                                  ? checked(simple_bound(problem, optimizer.blocks()))
                                  : optimum.bound;
  const bool finished = optimizer.optimize(aim, relaxed_value, best).finished;
  if (finished && best.value() < aim.floor) return std::nullopt;
  return deepen(problem, best.answer(), optimum.bound, finished, budget);
}

}  // namespace generalize
