#include "algorithms/problem/blocks.h"

#include <functional>

#include "base/containers/array.h"

namespace generalize {
namespace {

Value sum_of_largest(const TermStore& store, const Goal& goal, const Array<uint32_t>& members,
                     size_t count) {
  Unleased<Value> taus;
  taus.reserve(members.size());
  for (const uint32_t member : members) taus.push_back(store.tau(goal[member]));
  const auto end = taus.begin() + static_cast<ptrdiff_t>(count);
  std::nth_element(taus.begin(), end, taus.end(), std::greater<>());
  Value sum = 0;
  std::for_each(taus.begin(), end, [&](Value tau) { sum = add_values(sum, tau); });
  return sum;
}

}  // namespace

Likeness likeness_for(const Criteria& criteria) {
  if (criteria.relation == Relation::kSubstitution) return Likeness::kPredicate;
  return criteria.injective ? Likeness::kVariant : Likeness::kShape;
}

std::optional<Array<Block>> split_into_blocks(const Problem& problem, Budget& budget) {
  Classifier classifier(problem.store, likeness_for(problem.criteria), budget);
  Unleased<bool> left_forced(problem.left.size());
  Unleased<bool> right_forced(problem.right.size());
  for (const Match match : problem.forced) {
    const TermPair pair = problem.literals(match);
    if (classifier.classify(pair.left) != classifier.classify(pair.right)) return std::nullopt;
    left_forced[match.left] = true;
    right_forced[match.right] = true;
  }

  Unleased<uint32_t> left_class(problem.left.size());
  for (uint32_t i = 0; i < problem.left.size(); ++i) {
    if (!left_forced[i]) left_class[i] = classifier.classify(problem.left[i]);
  }
  constexpr uint32_t kNotOnLeft = UINT32_MAX;
  constexpr uint32_t kNotOnRight = UINT32_MAX - 1;
  Unleased<uint32_t> block_of_class(classifier.class_count(), kNotOnLeft);
  for (uint32_t i = 0; i < problem.left.size(); ++i) {
    if (!left_forced[i]) block_of_class[left_class[i]] = kNotOnRight;
  }

  Array<Block> blocks(budget);
  blocks.reserve(std::min(block_of_class.size(), problem.right.size()));
  for (uint32_t j = 0; j < problem.right.size(); ++j) {
    if (right_forced[j]) continue;
    const uint32_t found = classifier.classify(problem.right[j]);
    if (found >= block_of_class.size() || block_of_class[found] == kNotOnLeft) continue;
    if (block_of_class[found] == kNotOnRight) {
      block_of_class[found] = static_cast<uint32_t>(blocks.size());
      blocks.push_back({});
    }
    blocks[block_of_class[found]].right.push_back(j);
  }
  for (uint32_t i = 0; i < problem.left.size(); ++i) {
    budget.poll();
    if (left_forced[i] || block_of_class[left_class[i]] == kNotOnRight) continue;
    blocks[block_of_class[left_class[i]]].left.push_back(i);
  }
  return std::move(blocks).release();
}

Value simple_bound(const Problem& problem, const Block& block) {
  if (problem.criteria.measure == Measure::kSize) return static_cast<Value>(block.capacity());
  return std::min(sum_of_largest(problem.store, problem.left, block.left, block.capacity()),
                  sum_of_largest(problem.store, problem.right, block.right, block.capacity()));
}

Value simple_bound(const Problem& problem, const Array<Block>& blocks) {
  Value bound = 0;
  for (const Match match : problem.forced) {
    const TermPair pair = problem.literals(match);
    const Value tau = std::min(problem.store.tau(pair.left), problem.store.tau(pair.right));
    bound = add_values(bound, problem.criteria.measure == Measure::kSize ? 1 : tau);
  }
  for (const Block& block : blocks) bound = add_values(bound, simple_bound(problem, block));
  return bound;
}

}  // namespace generalize
