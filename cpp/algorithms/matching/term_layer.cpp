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
      own_terms_(budget),
      args_(budget),
      table_(budget) {}

TermId TermLayer::find(Symbol symbol, const TermId* args, uint32_t arity) const {
  // The base can have the term only if it has all of the arguments.
  if (std::none_of(args, args + arity, [&](TermId arg) { return is_own(arg); })) {
    if (const TermId term = base_->find(symbol, args, arity); term != kNoTerm) return term;
  }
  const uint32_t hash = hash_of_compound(symbol, args, arity);
  const Entry* found = table_.find(hash, [&](const Entry& entry) {
    if (entry.term_hash != hash || own(entry.term).symbol != symbol) return false;
    for (uint32_t i = 0; i < arity; ++i) {
      if (arg(entry.term, i) != args[i]) return false;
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
  if (own_terms_.size() + args_.size() + arity >= INT32_MAX)
    throw std::length_error("too many terms");
  const Entry entry{hash_of_compound(symbol, args, arity),
                    static_cast<TermId>(first_own_ + own_terms_.size())};
  own_terms_.push_back({symbol, arity, static_cast<uint32_t>(args_.size())});
  for (uint32_t i = 0; i < arity; ++i) args_.push_back(args[i]);
  table_.insert(
      entry.term_hash, [](const Entry&) { return false; }, [&] { return entry; });
  return entry.term;
}

}  // namespace generalize
