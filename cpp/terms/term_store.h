// Hash-consed terms in flat arrays.
//
// Invariants: equal terms have equal ids, and arguments have lower ids than their parents. A symbol
// fixes its arity. Two goals may hold the same variable, yet count as renamed apart: so equal ids
// let an algorithm skip a pair of terms only when they are ground.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <memory>

#include "base/containers/array.h"
#include "base/containers/paged_array.h"
#include "base/containers/probe_table.h"

namespace generalize {

using TermId = uint32_t;
using Symbol = uint32_t;
using Goal = Unleased<TermId>;

constexpr TermId kNoTerm = UINT32_MAX;

// Sizes and τ-values. Shared subterms can make τ astronomical, so sums stop at kValueOverflow.
using Value = int64_t;
constexpr Value kMaxValue = Value{1} << 62;
constexpr Value kValueOverflow = kMaxValue + 1;
constexpr Value add_values(Value a, Value b) { return a > kMaxValue - b ? kValueOverflow : a + b; }
constexpr Value multiply_values(Value a, Value b) {
  return b != 0 && a > kMaxValue / b ? kValueOverflow : a * b;
}

class Laws;

class TermStore {
 public:
  // Counts against no limit: for a store that outlives the call.
  TermStore() = default;
  explicit TermStore(Budget& budget)
      : nodes_(budget), args_(budget), constant_of_symbol_(budget), table_(budget) {}

  TermId new_variable();
  TermId make(Symbol symbol, const TermId* args, uint32_t arity);
  TermId make(Symbol symbol, std::initializer_list<TermId> args) {
    return make(symbol, args.begin(), static_cast<uint32_t>(args.size()));
  }
  TermId make(Symbol symbol, const Array<TermId>& args) {
    return make(symbol, args.data(), static_cast<uint32_t>(args.size()));
  }
  // As make(), but adds nothing: kNoTerm if the term is not here.
  TermId find(Symbol symbol, const TermId* args, uint32_t arity) const;

  uint32_t size() const { return static_cast<uint32_t>(nodes_.size()); }
  size_t argument_count() const { return args_.size(); }

  bool is_variable(TermId term) const { return nodes_[term].symbol == kVariable; }
  bool is_ground(TermId term) const { return nodes_[term].ground != 0; }
  Symbol symbol(TermId term) const { return nodes_[term].symbol; }
  uint32_t arity(TermId term) const { return nodes_[term].arity; }
  TermId arg(TermId term, uint32_t index) const { return args_[nodes_[term].first_arg + index]; }
  // The number of non-variable subterms, counted as in a tree.
  Value tau(TermId term) const { return nodes_[term].tau; }
  Value tau(const Goal& goal) const;

  // True when neither is a variable and their symbols are equal.
  bool same_functor(TermId a, TermId b) const { return symbol(a) == symbol(b) && !is_variable(a); }

  // The laws by which the normal terms here are compared, or nullptr. See terms/normal_form.h.
  const Laws* laws() const { return laws_.get(); }
  const std::shared_ptr<Laws>& shared_laws() const { return laws_; }
  void set_laws(std::shared_ptr<Laws> laws) { laws_ = std::move(laws); }

 private:
  static constexpr Symbol kVariable = UINT32_MAX;

  struct Node {
    Symbol symbol;
    uint32_t arity : 31;
    uint32_t ground : 1;
    uint32_t first_arg;
    TermId first_parent;  // the first term whose highest argument this is
    Value tau;
  };
  struct Slot {
    uint32_t term_hash = 0;
    TermId term = kNoTerm;

    uint32_t hash() const { return term_hash; }
    bool is_used(uint32_t /*epoch*/) const { return term != kNoTerm; }
  };

  bool equals(TermId term, Symbol symbol, const TermId* args, uint32_t arity) const;
  TermId make_constant(Symbol symbol);
  TermId make_hashed(Symbol symbol, const TermId* args, uint32_t arity);
  TermId append(Symbol symbol, const TermId* args, uint32_t arity);

  PagedArray<Node> nodes_;
  PagedArray<TermId> args_;
  PagedArray<TermId> constant_of_symbol_;
  Symbol lowest_hashed_constant_ = UINT32_MAX;
  ProbeTable<Slot> table_;
  std::shared_ptr<Laws> laws_;
};

}  // namespace generalize
