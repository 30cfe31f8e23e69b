// A literal's class is its pattern, hash-consed in a store of its own: the literal with all
// variables made one, or numbered by first occurrence. Under laws a shape is normalized again, and
// the class of a variant is the least of the patterns of its deep forms: a canonical labelling by
// exhaustion.
#include "terms/classes.h"

#include <algorithm>

#include "terms/forms.h"

namespace generalize {
namespace {

// In a pattern a whole ground subterm is one constant, so two kinds of symbol share the numbers.
// Interleaving keeps them small, which the store is faster for; but laws need their own symbols.
Symbol functor_symbol(const TermStore& store, TermId term) {
  return store.laws() != nullptr ? store.symbol(term) : 2 * store.symbol(term);
}
Symbol ground_symbol(const TermStore& store, TermId term) {
  return store.laws() != nullptr ? (Symbol{1} << 31) + term : 2 * term + 1;
}

}  // namespace

// What only laws need.
class Classifier::Variants {
 public:
  struct Class {
    uint32_t least;  // kNone if there are too many forms
    uint32_t first_order;
    uint32_t end_order;
  };
  static constexpr uint32_t kNone = UINT32_MAX;

  Variants(TermStore& patterns, const TermStore& store, Budget& budget)
      : effort(store, budget),
        orders(budget),
        patterns_(patterns),
        renumbered_(patterns, Likeness::kVariant, budget),
        known_(budget) {}

  Class of(TermId pattern, const std::vector<TermId>& placeholders, size_t most_forms) {
    if (const Class* seen = known_.find(pattern)) return *seen;
    const std::optional<Goal> forms = deep_forms(patterns_, pattern, most_forms, effort.budget());
    if (!forms) return known_[pattern] = {kNone, 0, 0};
    Class found{kNone, orders.size(), 0};
    for (const TermId form : *forms) found.least = std::min(found.least, renumber(form));
    for (const TermId form : *forms) {
      if (renumber(form) != found.least) continue;
      for (const TermId variable : renumbered_.variables()) {
        const auto place = std::lower_bound(placeholders.begin(), placeholders.end(), variable);
        orders.add(static_cast<uint32_t>(place - placeholders.begin()));
      }
      orders.close();
    }
    found.end_order = orders.size();
    return known_[pattern] = found;
  }

  Effort effort;
  Permutation order;
  Goal arranged;
  Lists<uint32_t> orders;  // of the numbers of placeholders

 private:
  TermId renumber(TermId form) { return renumbered_.pattern(form, true); }

  TermStore& patterns_;
  Classifier renumbered_;
  FlatMap<Class> known_;
};

Classifier::Classifier(const TermStore& store, Likeness likeness, Budget& budget)
    : store_(store), likeness_(likeness), budget_(budget), memo_(budget), classes_(budget) {}

Classifier::~Classifier() = default;

uint32_t Classifier::classify(TermId literal) {
  budget_.poll();
  if (likeness_ == Likeness::kPredicate) return classes_(store_.symbol(literal));
  const TermId found = pattern(literal, likeness_ == Likeness::kVariant);
  if (likeness_ == Likeness::kShape || store_.laws() == nullptr) return classes_(found);
  memo_.clear();
  return classes_(pair_key(static_cast<uint32_t>(variables_.size()), pattern(literal, false)));
}

std::optional<uint32_t> Classifier::classify_with_orders(TermId literal, size_t most_forms) {
  assert(likeness_ == Likeness::kVariant);
  const TermId numbered = pattern(literal, true);
  if (!variants_) variants_ = std::make_unique<Variants>(*patterns_, store_, budget_);
  if (!orders_) orders_.emplace(budget_);
  const Variants::Class found = variants_->of(numbered, placeholders_, most_forms);
  if (found.least == Variants::kNone) return std::nullopt;
  orders_->clear();
  for (uint32_t order = found.first_order; order < found.end_order; ++order) {
    budget_.poll(4 * variables_.size());
    for (const uint32_t number : variants_->orders[order]) orders_->add(variables_[number]);
    orders_->close();
  }
  return classes_(pair_key(Variants::kNone, found.least));
}

TermId Classifier::pattern(TermId literal, bool numbered) {
  if (!patterns_) patterns_.emplace(budget_).set_laws(store_.shared_laws());
  if (numbered) {
    memo_.clear();
    variables_.clear();
  }
  const auto known = [&](TermId term) -> std::optional<TermId> {
    budget_.poll();
    if (store_.is_ground(term)) return patterns_->make(ground_symbol(store_, term), nullptr, 0);
    if (store_.is_variable(term)) return placeholder(term, numbered);
    if (const TermId* seen = memo_.find(term)) return *seen;
    return std::nullopt;
  };
  const auto combine = [&](TermId term, const TermId* args) {
    budget_.poll(64);
    const Symbol symbol = functor_symbol(store_, term);
    const TermId made = !numbered && has_forms(store_, term)
                            ? make_shape(symbol, args, store_.arity(term))
                            : patterns_->make(symbol, args, store_.arity(term));
    if (term != literal) memo_[term] = made;
    return made;
  };
  return fold_.run(store_, literal, known, combine);
}

TermId Classifier::make_shape(Symbol symbol, const TermId* args, uint32_t arity) {
  if (!variants_) variants_ = std::make_unique<Variants>(*patterns_, store_, budget_);
  store_.laws()->arrange(*patterns_, symbol, args, arity, variants_->order, variants_->effort);
  variants_->arranged.clear();
  for (const uint32_t from : variants_->order) variants_->arranged.push_back(args[from]);
  return patterns_->make(symbol, variants_->arranged);
}

TermId Classifier::placeholder(TermId variable, bool numbered) {
  size_t index = 0;
  if (numbered) {
    const auto [number, is_new] = memo_.insert(variable, static_cast<TermId>(variables_.size()));
    index = *number;
    if (is_new) variables_.push_back(variable);
  }
  if (index == placeholders_.size()) placeholders_.push_back(patterns_->new_variable());
  return placeholders_[index];
}

}  // namespace generalize
