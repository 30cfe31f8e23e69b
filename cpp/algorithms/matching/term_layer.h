// A query has to make terms: its constants, the goals that it calls, their answers. It must not add
// them to the store of the facts, which other queries and threads share. So they go in a layer of
// its own on top of that store, the base. A term that the base has keeps its id, so two terms are
// still equal exactly when their ids are. prover.h defines the words.
//
// Under laws, one term has several spellings, such as f(a,b) and f(b,a) for a commutative f. Only
// one of them is stored, so that equality of ids is then equality under the laws.
#pragma once

#include <algorithm>
#include <unordered_map>

#include "base/containers/array.h"
#include "base/containers/lists.h"
#include "terms/laws.h"

namespace generalize {

// For each symbol that a law mentions, this lists all the ways to respell a term with that root.
// The law that changes nothing is among them.
using Spellings = std::unordered_map<Symbol, Unleased<Law>>;

inline const Array<Law>* spellings_of(const Spellings& spellings, Symbol symbol) {
  if (spellings.empty()) return nullptr;
  const auto found = spellings.find(symbol);
  return found != spellings.end() ? &found->second : nullptr;
}

// Gives the oldest spelling of a term that `terms` has, or kNoTerm. A store that adds a term only
// when this finds none holds one term for each class of equal ones.
template <class Terms>
TermId find_spelling(const Terms& terms, Span<Law> spellings, const TermId* args, Budget& budget) {
  Goal permuted;
  TermId oldest = kNoTerm;
  for (const Law& spelling : spellings) {
    budget.poll_or_throw(64);
    permuted.clear();
    for (const uint32_t from : spelling.order) permuted.push_back(args[from]);
    const auto arity = static_cast<uint32_t>(permuted.size());
    oldest = std::min(oldest, terms.find(spelling.right, permuted.data(), arity));
  }
  return oldest;
}

class TermLayer {
 public:
  // Below the roots of its literals, `base` must hold no two terms that the laws make equal.
  TermLayer(const TermStore& base, const Spellings& spellings, Budget& budget);

  // Gives kNoTerm if neither the base nor the layer has the term in this spelling.
  TermId find(Symbol symbol, const TermId* args, uint32_t arity) const;
  // Gives an equal term if there is one, however it is spelled, and otherwise adds this one.
  TermId make(Symbol symbol, const TermId* args, uint32_t arity, Budget& budget);
  TermId make_as_written(Symbol symbol, const TermId* args, uint32_t arity);

  // A hole is a constant that stands for an unbound variable in a goal that is to be called.
  // `number` tells the goal's variables apart, and `is_read` says that the caller wants this one's
  // value.
  TermId hole(uint32_t number, bool is_read) {
    return make_as_written(kFirstHole + 2 * number + (is_read ? 1 : 0), nullptr, 0);
  }
  bool is_hole(TermId term) const { return is_own(term) && symbol(term) >= kFirstHole; }
  uint32_t hole_number(TermId hole) const { return (symbol(hole) - kFirstHole) / 2; }
  bool is_read(TermId hole) const { return symbol(hole) % 2 == 1; }

  // Whether the term is in the layer, and not in the base.
  bool is_own(TermId term) const { return term >= first_own_; }
  bool is_variable(TermId term) const { return !is_own(term) && base_->is_variable(term); }
  Symbol symbol(TermId term) const { return is_own(term) ? own(term).symbol : base_->symbol(term); }
  uint32_t arity(TermId term) const { return is_own(term) ? own(term).arity : base_->arity(term); }
  TermId arg(TermId term, uint32_t index) const {
    return is_own(term) ? args_[own(term).first_arg + index] : base_->arg(term, index);
  }

  size_t own_count() const { return own_terms_.size(); }
  const TermStore& base() const { return *base_; }
  const Spellings& spellings() const { return *spellings_; }

 private:
  static constexpr Symbol kFirstHole = Symbol{1} << 31;

  struct OwnTerm {
    Symbol symbol;
    uint32_t arity;
    uint32_t first_arg;
  };
  // An entry of the hash table that finds the layer's own terms.
  struct Entry {
    uint32_t term_hash = 0;
    TermId term = kNoTerm;

    uint32_t hash() const { return term_hash; }
    bool is_used(uint32_t /*epoch*/) const { return term != kNoTerm; }
  };

  const OwnTerm& own(TermId term) const { return own_terms_[term - first_own_]; }

  const TermStore* base_;
  const Spellings* spellings_;
  TermId first_own_;
  PagedArray<OwnTerm> own_terms_;
  PagedArray<TermId> args_;
  ProbeTable<Entry> table_;
};

// Adds one term to the hash of a sequence of terms.
constexpr uint64_t hash_in(uint64_t state, TermId term) {
  return (state + 1) * 0x9E3779B97F4A7C15ULL + term;
}

}  // namespace generalize
