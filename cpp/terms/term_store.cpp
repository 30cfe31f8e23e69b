#include "terms/term_store.h"

#include <stdexcept>

namespace generalize {

TermId TermStore::new_variable() { return append({kVariable, 0, 0, false, 0}); }

TermId TermStore::make(Symbol symbol, const TermId* args, uint32_t arity) {
  uint64_t state = symbol;
  for (uint32_t i = 0; i < arity; ++i) state = (state + 1) * 0x9E3779B97F4A7C15ULL + args[i];
  const uint32_t hash = mix(state);

  const auto is_equal = [&](const Slot& slot) {
    if (slot.term_hash != hash) return false;
    const Node& node = nodes_[slot.term];
    if (node.symbol != symbol) return false;
    for (uint32_t i = 0; i < arity; ++i) {
      if (args_[node.first_arg + i] != args[i]) return false;
    }
    return true;
  };
  const auto add = [&] {
    Node node{symbol, arity, static_cast<uint32_t>(args_.size()), true, 1};
    for (uint32_t i = 0; i < arity; ++i) {
      const Node& argument = nodes_[args[i]];
      node.ground = node.ground && argument.ground;
      node.tau = add_values(node.tau, argument.tau);
      args_.push_back(args[i]);
    }
    return Slot{hash, append(node)};
  };
  return table_.insert(hash, is_equal, add).first->term;
}

Value TermStore::tau(const Goal& goal) const {
  Value sum = 0;
  for (const TermId literal : goal) sum = add_values(sum, tau(literal));
  return sum;
}

TermId TermStore::append(const Node& node) {
  constexpr size_t kMaxEntries = size_t{1} << 31;
  if (nodes_.size() >= kMaxEntries || args_.size() >= kMaxEntries) {
    throw std::length_error("more than 2^31 subterms or arguments");
  }
  nodes_.push_back(node);
  return size() - 1;
}

}  // namespace generalize
