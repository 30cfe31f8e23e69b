#include "algorithms/subterm_index.h"

namespace generalize::cutting {
namespace {

constexpr size_t kMostSubterms = 48;

}  // namespace

SubtermIndex::SubtermIndex(const Problem& problem, const std::vector<Block>& blocks, size_t side,
                           Budget& budget) {
  const Goal& goal = side == 0 ? problem.left : problem.right;
  blocks_.assign(goal.size(), kNoBlock);
  for (uint32_t block = 0; block < blocks.size(); ++block) {
    for (const uint32_t literal : members(blocks[block], side)) blocks_[literal] = block;
  }
  std::vector<TermId> queue;
  for (const TermId literal : goal) {
    add_literal(problem, literal, queue);
    budget.poll(32 * queue.size());
  }

  first_holder_.assign(terms_.size() + 2, 0);
  for (const uint32_t part : parts_) ++first_holder_[part + 2];
  for (size_t i = 2; i < first_holder_.size(); ++i) first_holder_[i] += first_holder_[i - 1];
  holders_.resize(parts_.size());
  for (uint32_t literal = 0; literal < goal.size(); ++literal) {
    budget.poll();
    for (const uint32_t part : terms_of(literal)) holders_[first_holder_[part + 1]++] = literal;
  }
}

void SubtermIndex::add_literal(const Problem& problem, TermId literal, std::vector<TermId>& queue) {
  const TermStore& store = problem.store;
  uint64_t outline = 0;
  queue.assign(1, literal);
  for (size_t at = 0; at < queue.size(); ++at) {
    const TermId term = queue[at];
    outline = mix(pair_key(store.symbol(term), static_cast<uint32_t>(outline)));
    for (uint32_t i = 0; i < store.arity(term) && queue.size() < kMostSubterms; ++i) {
      queue.push_back(store.arg(term, i));
    }
    if (at == 0) continue;
    if (problem.criteria.relation == Relation::kRenaming && !store.is_variable(term)) continue;
    parts_.push_back(numbers_(term));
    if (parts_.back() == terms_.size()) terms_.push_back(term);
  }
  outlines_.push_back(outline);
  first_part_.push_back(static_cast<uint32_t>(parts_.size()));
}

}  // namespace generalize::cutting
