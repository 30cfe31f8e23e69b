#include "terms/term_store.h"

#include <algorithm>
#include <stdexcept>

#include "terms/flat_map.h"

namespace generalize {
namespace {

// Enough for a typical clause pair, which then costs three allocations.
constexpr size_t kInitialNodes = 256;
constexpr size_t kMaxEntries = size_t{1} << 31;

}  // namespace

TermStore::TermStore() : table_(kInitialNodes) {
  nodes_.reserve(kInitialNodes);
  args_.reserve(2 * kInitialNodes);
}

TermId TermStore::new_variable() { return append({kVariable, 0, 0, false, 0}); }

TermId TermStore::make(Symbol symbol, const TermId* args, uint32_t arity) {
  uint64_t state = symbol;
  for (uint32_t i = 0; i < arity; ++i) state = (state + 1) * 0x9E3779B97F4A7C15ULL + args[i];
  const auto hash = static_cast<uint32_t>(mix(state));

  if (2 * table_count_ >= table_.size()) grow_table();
  const size_t mask = table_.size() - 1;
  size_t at = hash & mask;
  for (; table_[at].term != kNoTerm; at = (at + 1) & mask) {
    if (table_[at].hash != hash) continue;
    const Node& node = nodes_[table_[at].term];
    if (node.symbol == symbol && std::equal(args, args + arity, args_.data() + node.first_arg)) {
      return table_[at].term;
    }
  }

  Node node{symbol, arity, static_cast<uint32_t>(args_.size()), true, 1};
  for (uint32_t i = 0; i < arity; ++i) {
    node.ground = node.ground && nodes_[args[i]].ground;
    node.tau = add_values(node.tau, nodes_[args[i]].tau);
    args_.push_back(args[i]);
  }
  table_[at] = {hash, append(node)};
  ++table_count_;
  return table_[at].term;
}

Value TermStore::tau(const Goal& goal) const {
  Value sum = 0;
  for (const TermId literal : goal) sum = add_values(sum, tau(literal));
  return sum;
}

TermId TermStore::append(const Node& node) {
  if (nodes_.size() >= kMaxEntries || args_.size() >= kMaxEntries) {
    throw std::length_error("more than 2^31 subterms or arguments");
  }
  nodes_.push_back(node);
  return size() - 1;
}

void TermStore::grow_table() {
  std::vector<Slot> old(2 * table_.size());
  old.swap(table_);
  const size_t mask = table_.size() - 1;
  for (const Slot& slot : old) {
    if (slot.term == kNoTerm) continue;
    size_t at = slot.hash & mask;
    while (table_[at].term != kNoTerm) at = (at + 1) & mask;
    table_[at] = slot;
  }
}

}  // namespace generalize
