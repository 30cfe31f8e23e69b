// A lookup in a large hash table misses the cache, so most terms never enter it: a compound is
// found through its highest argument, which is usually new, and a constant by its symbol.
#include "terms/term_store.h"

#include <algorithm>
#include <stdexcept>

namespace generalize {
namespace {

uint32_t hash_of_term(Symbol symbol, const TermId* args, uint32_t arity) {
  uint64_t state = symbol;
  for (uint32_t i = 0; i < arity; ++i) state = (state + 1) * 0x9E3779B97F4A7C15ULL + args[i];
  return mix(state);
}

}  // namespace

TermId TermStore::new_variable() { return append(kVariable, nullptr, 0); }

TermId TermStore::make(Symbol symbol, const TermId* args, uint32_t arity) {
  if (arity == 0) return make_constant(symbol);
  const TermId highest = *std::max_element(args, args + arity);
  const TermId parent = nodes_[highest].first_parent;
  if (parent != kNoTerm) {
    return equals(parent, symbol, args, arity) ? parent : make_hashed(symbol, args, arity);
  }
  const TermId term = append(symbol, args, arity);
  nodes_[highest].first_parent = term;
  return term;
}

TermId TermStore::find(Symbol symbol, const TermId* args, uint32_t arity) const {
  if (arity > 0) {
    const TermId parent = nodes_[*std::max_element(args, args + arity)].first_parent;
    if (parent == kNoTerm || equals(parent, symbol, args, arity)) return parent;
  } else if (symbol < lowest_hashed_constant_) {
    return symbol < constant_of_symbol_.size() ? constant_of_symbol_[symbol] : kNoTerm;
  }
  const uint32_t hash = hash_of_term(symbol, args, arity);
  const Slot* found = table_.find(hash, [&](const Slot& slot) {
    return slot.term_hash == hash && equals(slot.term, symbol, args, arity);
  });
  return found != nullptr ? found->term : kNoTerm;
}

// Symbols that come in about ascending order go in an array.
TermId TermStore::make_constant(Symbol symbol) {
  constexpr size_t kLongestGap = 256;
  if (symbol >= lowest_hashed_constant_ || symbol > constant_of_symbol_.size() + kLongestGap) {
    lowest_hashed_constant_ = std::min(lowest_hashed_constant_, symbol);
    return make_hashed(symbol, nullptr, 0);
  }
  while (constant_of_symbol_.size() <= symbol) constant_of_symbol_.push_back(kNoTerm);
  TermId& term = constant_of_symbol_[symbol];
  if (term == kNoTerm) term = append(symbol, nullptr, 0);
  return term;
}

TermId TermStore::make_hashed(Symbol symbol, const TermId* args, uint32_t arity) {
  const uint32_t hash = hash_of_term(symbol, args, arity);
  const auto is_equal = [&](const Slot& slot) {
    return slot.term_hash == hash && equals(slot.term, symbol, args, arity);
  };
  return table_.insert(hash, is_equal,
                       [&] {
                         return Slot{hash, append(symbol, args, arity)};
                       })
      .first->term;
}

bool TermStore::equals(TermId term, Symbol symbol, const TermId* args, uint32_t arity) const {
  const Node& node = nodes_[term];
  if (node.symbol != symbol) return false;
  for (uint32_t i = 0; i < arity; ++i) {
    if (args_[node.first_arg + i] != args[i]) return false;
  }
  return true;
}

TermId TermStore::append(Symbol symbol, const TermId* args, uint32_t arity) {
  constexpr size_t kMaxEntries = size_t{1} << 31;
  if (nodes_.size() >= kMaxEntries || args_.size() + arity >= kMaxEntries) {
    throw std::length_error("more than 2^31 subterms or arguments");
  }
  const auto first_arg = static_cast<uint32_t>(args_.size());
  bool ground = symbol != kVariable;
  Value tau = ground ? 1 : 0;
  for (uint32_t i = 0; i < arity; ++i) {
    const Node& argument = nodes_[args[i]];
    ground = ground && argument.ground != 0;
    tau = add_values(tau, argument.tau);
    args_.push_back(args[i]);
  }
  nodes_.push_back({symbol, arity, ground, first_arg, kNoTerm, tau});
  return size() - 1;
}

Value TermStore::tau(const Goal& goal) const {
  Value sum = 0;
  for (const TermId literal : goal) sum = add_values(sum, tau(literal));
  return sum;
}

}  // namespace generalize
