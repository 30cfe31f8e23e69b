#include "algorithms/matching/term_layer.h"

#include <algorithm>
#include <stdexcept>

namespace generalize {
namespace {

uint32_t hash_of_compound(Symbol symbol, const TermId* args, uint32_t arity) {
  uint64_t state = symbol;
  for (uint32_t i = 0; i < arity; ++i) state = hash_in(state, args[i]);
  return mix(state);
}

}  // namespace

TermLayer::TermLayer(const TermStore& base, const Spellings& spellings, Budget& budget)
    : base_(&base),
      spellings_(&spellings),
      first_own_(base.size()),
      nodes_(budget),
      args_(budget),
      table_(budget) {}

TermId TermLayer::find(Symbol symbol, const TermId* args, uint32_t arity) const {
  if (std::none_of(args, args + arity, [&](TermId arg) { return is_own(arg); })) {
    if (const TermId term = base_->find(symbol, args, arity); term != kNoTerm) return term;
  }
  const uint32_t hash = hash_of_compound(symbol, args, arity);
  const Slot* found = table_.find(hash, [&](const Slot& slot) {
    if (slot.term_hash != hash || own(slot.term).symbol != symbol) return false;
    for (uint32_t i = 0; i < arity; ++i) {
      if (arg(slot.term, i) != args[i]) return false;
    }
    return true;
  });
  return found != nullptr ? found->term : kNoTerm;
}

TermId TermLayer::make(Symbol symbol, const TermId* args, uint32_t arity, Budget& budget) {
  if (const Array<Law>* spellings = spellings_of(*spellings_, symbol)) {
    const TermId equal = find_spelling(*this, *spellings, args, budget);
    if (equal != kNoTerm) return equal;
  }
  return make_as_written(symbol, args, arity);
}

TermId TermLayer::make_as_written(Symbol symbol, const TermId* args, uint32_t arity) {
  if (const TermId known = find(symbol, args, arity); known != kNoTerm) return known;
  if (nodes_.size() + args_.size() + arity >= INT32_MAX) throw std::length_error("too many terms");
  const Slot slot{hash_of_compound(symbol, args, arity),
                  static_cast<TermId>(first_own_ + nodes_.size())};
  nodes_.push_back({symbol, arity, static_cast<uint32_t>(args_.size())});
  for (uint32_t i = 0; i < arity; ++i) args_.push_back(args[i]);
  table_.insert(
      slot.term_hash, [](const Slot&) { return false; }, [&] { return slot; });
  return slot.term;
}

}  // namespace generalize
