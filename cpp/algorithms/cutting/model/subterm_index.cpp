#include "algorithms/cutting/model/subterm_index.h"

namespace generalize::cutting {
namespace {

constexpr size_t kMostSubterms = 48;

}  // namespace

SubtermIndex::SubtermIndex(const Problem& problem, const Array<Block>& blocks, size_t side,
                           Budget& budget) {
  const Goal& goal = side == 0 ? problem.left : problem.right;
  blocks_.assign(goal.size(), kNoBlock);
  for (uint32_t block = 0; block < blocks.size(); ++block) {
    for (const uint32_t literal : members(blocks[block], side)) blocks_[literal] = block;
  }
  Unleased<TermId> queue;
  for (const TermId literal : goal) {
    add_literal(problem, literal, queue);
    budget.poll(32 * queue.size());
  }

  holders_ = Lists<uint32_t>::gather(terms_.size(), budget, [&](auto&& add) {
    for (uint32_t literal = 0; literal < goal.size(); ++literal) {
      budget.poll(4 + 4 * terms_of(literal).size());
      for (const uint32_t part : terms_of(literal)) add(part, literal);
    }
  });
}

void SubtermIndex::add_literal(const Problem& problem, TermId literal, Array<TermId>& queue) {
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
    const uint32_t number = numbers_(term);
    if (number == terms_.size()) terms_.push_back(term);
    parts_.add(number);
  }
  outlines_.push_back(outline);
  parts_.close();
}

}  // namespace generalize::cutting
