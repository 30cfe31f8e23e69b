// Decomposition into connected components. A literal pairs only within its block, so two blocks
// affect each other only through the variables of G, each of which stands for a subterm of either
// goal:
//
// - Under injectivity, two blocks compete for a subterm that both hold, in either goal.
// - Otherwise they can only save a variable by sharing it, which takes a common subterm in each
//   goal. The parts are then the common connected components of the two goals: what is left when
//   splitting by one goal and then by the other splits no more.
//
// Under renaming, only the subterms that are variables count.
#include "algorithms/problem/parts.h"

#include <algorithm>
#include <cassert>

#include "algorithms/problem/blocks.h"
#include "base/containers/array.h"
#include "base/containers/polled.h"
#include "base/containers/union_find.h"

namespace generalize {
namespace {

// A round seldom splits anything after the second. To stop early only leaves parts together.
constexpr int kMostSplittingRounds = 6;

class BlockLinker {
 public:
  BlockLinker(const Problem& problem, const Array<Block>& blocks, Budget& budget)
      : problem_(problem), blocks_(blocks), budget_(budget), holder_(budget), pending_(budget) {}

  // Joins blocks of one group that hold a common subterm, in the left or the right goal.
  void link(bool on_left, const Array<uint32_t>& group_of, UnionFind& linked) {
    const TermStore& store = problem_.store;
    const bool only_variables = problem_.criteria.relation == Relation::kRenaming;
    holder_.clear();
    for (uint32_t block = 0; block < blocks_.size(); ++block) {
      for (const uint32_t literal : on_left ? blocks_[block].left : blocks_[block].right) {
        push_arguments((on_left ? problem_.left : problem_.right)[literal]);
      }
      while (!pending_.empty()) {
        const TermId term = pending_.back();
        pending_.pop_back();
        if (only_variables && store.is_ground(term)) continue;
        const auto [holder, is_new] = holder_.insert(pair_key(group_of[block], term), block);
        if (is_new) {
          push_arguments(term);
        } else {
          linked.unite(*holder, block);
        }
      }
    }
  }

 private:
  void push_arguments(TermId term) {
    const uint32_t arity = problem_.store.arity(term);
    budget_.poll(16 + 16 * size_t{arity});
    for (uint32_t i = 0; i < arity; ++i) pending_.push_back(problem_.store.arg(term, i));
  }

  const Problem& problem_;
  const Array<Block>& blocks_;
  Budget& budget_;
  FlatMap<uint32_t> holder_;  // of a subterm within a group: the first block that has it
  Array<TermId> pending_;
};

// For each block, the block that stands for its part.
Array<uint32_t> group_blocks(const Problem& problem, const Array<Block>& blocks, Budget& budget) {
  BlockLinker linker(problem, blocks, budget);
  Array<uint32_t> group_of(budget, blocks.size(), 0);
  size_t groups = 1;
  for (int round = 0; round < kMostSplittingRounds; ++round) {
    UnionFind linked(blocks.size(), budget);
    linker.link(round % 2 == 0, group_of, linked);
    if (problem.criteria.injective && linked.set_count() > 1) linker.link(false, group_of, linked);
    for (uint32_t block = 0; block < blocks.size(); ++block) group_of[block] = linked.find(block);
    if (problem.criteria.injective || (round > 0 && linked.set_count() == groups)) break;
    groups = linked.set_count();
  }
  return group_of;
}

// Fills in the literals, and the forced and forbidden pairs, of parts that have their positions.
void fill_parts(const Problem& problem, Array<Part>& parts, Budget& budget) {
  struct Place {
    Part* part = nullptr;
    uint32_t position = 0;
  };
  Array<Place> left(budget, problem.left.size());
  Array<Place> right(budget, problem.right.size());
  for (Part& part : parts) {
    const auto fill = [&](Array<uint32_t>& positions, const Goal& whole, Goal& goal,
                          Array<Place>& places) {
      polled_sort(positions, budget, [](uint32_t position) { return position; });
      for (const uint32_t position : positions) {
        places[position] = {&part, static_cast<uint32_t>(goal.size())};
        goal.push_back(whole[position]);
      }
    };
    fill(part.left, problem.left, part.problem.left, left);
    fill(part.right, problem.right, part.problem.right, right);
  }
  for (Pairing Problem::*pairs : {&Problem::forced, &Problem::forbidden}) {
    for (const Match match : problem.*pairs) {
      const Place from = left[match.left];
      const Place to = right[match.right];
      if (from.part != nullptr && from.part == to.part) {
        (from.part->problem.*pairs).push_back({from.position, to.position});
      }
    }
  }
}

}  // namespace

Unleased<Part> split_into_parts(const Problem& problem, Budget& budget) {
  assert(!problem.criteria.ordered);
  std::optional<Array<Block>> blocks = split_into_blocks(problem, budget);
  if (!blocks) return {};
  for (const Match match : problem.forced) blocks->push_back({{match.left}, {match.right}});
  if (blocks->size() < 2) return {};
  // The bounds of parts are added and taken off again, which a sum that saturates can't do.
  if (problem.store.tau(problem.left) > kMaxValue) return {};
  Array<uint32_t> group_of = group_blocks(problem, *blocks, budget);

  // Groups with no choice of partners are not worth a call each, and make one part.
  Array<uint8_t> has_choice(budget, blocks->size());
  for (size_t i = 0; i < blocks->size(); ++i) {
    if ((*blocks)[i].left.size() + (*blocks)[i].right.size() > 2) has_choice[group_of[i]] = 1;
  }
  Numbering numbers(budget);
  for (uint32_t& group : group_of) group = numbers(has_choice[group] != 0 ? group : UINT32_MAX);
  if (numbers.size() < 2) return {};

  // Ranked first, since a Problem can't be assigned.
  Array<uint64_t> pairs(budget, numbers.size());
  for (size_t i = 0; i < blocks->size(); ++i) {
    pairs[group_of[i]] += pairs_of((*blocks)[i].left.size(), (*blocks)[i].right.size());
  }
  Array<uint32_t> order(budget, numbers.size());
  Array<uint32_t> rank(budget, numbers.size());
  for (uint32_t i = 0; i < order.size(); ++i) order[i] = i;
  polled_sort(order, budget, [&](uint32_t i) { return std::pair(pairs[i], i); });
  for (uint32_t i = 0; i < order.size(); ++i) rank[order[i]] = i;

  const Problem empty(problem.store, {}, {}, problem.criteria);
  Unleased<Part> parts(numbers.size(), Part{empty, {}, {}});
  for (size_t i = 0; i < blocks->size(); ++i) {
    budget.poll();
    const Block& block = (*blocks)[i];
    Part& part = parts[rank[group_of[i]]];
    part.bound = add_values(part.bound, simple_bound(problem, block));
    part.left.append(block.left.begin(), block.left.end());
    part.right.append(block.right.begin(), block.right.end());
  }
  fill_parts(problem, parts, budget);
  return parts;
}

void add_part(const Part& part, const Solution& answer, Solution& whole) {
  for (const Match match : answer.pairing) {
    whole.pairing.push_back({part.left[match.left], part.right[match.right]});
  }
  whole.cuts.append(answer.cuts.begin(), answer.cuts.end());
  whole.expansions.append(answer.expansions.begin(), answer.expansions.end());
  whole.bound = add_values(whole.bound, answer.bound);
  if (answer.status != Status::kOptimal) whole.status = answer.status;
}

}  // namespace generalize
