// Laws that rename a symbol and permute its arguments: X+Y = Y+X, or (X<Y) = (Y>X).
//
// Symbols that laws connect form a class, for which one normal symbol stands. The laws of a class
// then amount to a group of permutations of that symbol's arguments. No law changes the size of a
// term or looks below its root, so two terms are equal exactly when their roots are of one class
// and some member of the group makes their arguments equal: a permutative, or leaf-permutative,
// equational theory.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <utility>

#include "base/containers/array.h"
#include "base/containers/flat_map.h"
#include "base/containers/lists.h"
#include "terms/permutation_group.h"
#include "terms/term_store.h"

namespace generalize {

// left(x[0], ..., x[n-1]) = right(x[order[0]], ..., x[order[n-1]])
struct Law {
  Symbol left;
  Symbol right;
  Permutation order;
};

// The symbols by which {A, B} and M:(A, B) are read apart.
struct Wrappers {
  Symbol comma;
  Symbol braces;
  Symbol colon;
  std::function<Symbol()> new_symbol;
};

// Meters the work that laws can make exponential or quadratic. It counts as steps; but after a
// limit, enough is still allowed to write down the best answer so far, for ordinary laws.
class Effort {
 public:
  Effort(const TermStore& store, Budget& budget)
      : budget_(budget), steps_of_grace_(kLeastGrace + store.size() / kTermsPerStepOfGrace) {}

  // `work` is as for Budget::poll(). Throws LimitReached.
  void spend(size_t work) {
    budget_.poll(work);
    if ((work_ += work) < kWorkPerStep) return;
    const size_t steps = std::exchange(work_, 0) / kWorkPerStep;
    if (budget_.step() && !budget_.stopped()) return;
    if (steps > steps_of_grace_) throw LimitReached{budget_.cause()};
    steps_of_grace_ -= steps;
  }
  Budget& budget() const { return budget_; }

 private:
  static constexpr size_t kWorkPerStep = 4096;
  // More grace overruns a limit for longer, and less gives worse answers at a limit.
  static constexpr size_t kLeastGrace = 1024;
  static constexpr size_t kTermsPerStepOfGrace = 16;

  Budget& budget_;
  size_t steps_of_grace_;
  size_t work_ = 0;
};

class Laws {
 public:
  // Throws LimitReached and OverMemoryLimit, since few laws can generate a huge group.
  Laws(const Array<Law>& laws, Budget& budget);

  const Array<Law>& given() const { return tables_->given; }
  bool mentions(Symbol symbol) const { return rule(symbol) != nullptr; }
  // Those that the laws mention, ascending.
  Unleased<Symbol> symbols() const;
  // The law that takes a symbol which they mention to its normal symbol.
  Law to_normal(Symbol symbol) const {
    return {symbol, rules_[symbol].normal, tables_->orders[rules_[symbol].order]};
  }
  // How the arguments of a normal symbol may be permuted; nullptr if they may not. Arguments past
  // the group's degree stay in place.
  const PermutationGroup* group(Symbol symbol) const {
    const Rule* found = rule(symbol);
    return found != nullptr && found->group != kNone ? &tables_->groups[found->group] : nullptr;
  }

  // The root of a normal form, for normal `args` in `store`. Puts in `order` where each of its
  // arguments comes from, so that their list is the least that the laws allow.
  Symbol arrange(const TermStore& store, Symbol symbol, const TermId* args, uint32_t arity,
                 Permutation& order, Effort& effort) const;

  void read_apart(Wrappers wrappers) { wrappers_ = std::move(wrappers); }
  const std::optional<Wrappers>& wrappers() const { return wrappers_; }
  // Gives a new symbol the laws of the normal symbol `lender`, on its first arguments.
  void lend(Symbol lender, Symbol borrower);
  // One symbol for `inner` inside `wrapper`, with the laws of `inner` on its first arguments.
  Symbol fuse(Symbol wrapper, Symbol inner);
  // A constant that no input holds.
  Symbol filler() { return fuse(kNone, kNone); }

  size_t bytes() const { return tables_->bytes; }

 private:
  static constexpr uint32_t kNone = UINT32_MAX;

  struct Rule {
    Symbol normal = kNone;
    uint32_t order = kNone;  // takes the arguments to those of `normal`
    uint32_t group = kNone;
  };
  // Shared, so that a copy of often used laws is cheap.
  struct Tables {
    Unleased<Law> given;
    Unleased<Permutation> orders;
    Unleased<PermutationGroup> groups;
    size_t bytes = 0;
  };

  const Rule* rule(Symbol symbol) const {
    return symbol < rules_.size() && rules_[symbol].normal != kNone ? &rules_[symbol] : nullptr;
  }
  void add_class(Symbol normal, const Array<Law>& laws, const Lists<uint32_t>& laws_of,
                 Tables& tables, Budget& budget);

  Unleased<Rule> rules_;  // by symbol
  std::shared_ptr<const Tables> tables_;
  std::optional<Wrappers> wrappers_;
  FlatMap<Symbol> fused_;
};

}  // namespace generalize
