// A literal's class is its shape, or its pattern: the literal with its variables numbered by first
// occurrence, hash-consed in a store of its own. Under laws, the class of a variant is the least of
// the patterns of its deep forms: a canonical labelling by exhaustion.
#include "terms/classes.h"

#include <algorithm>
#include <array>

#include "terms/forms.h"
#include "terms/shapes.h"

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

// The classes and orders of the patterns seen so far.
class Classifier::Variants {
 public:
  struct Class {
    uint32_t least;  // kNone if there are too many forms
    uint32_t first_order;
    uint32_t end_order;
  };
  static constexpr uint32_t kNone = UINT32_MAX;

  Variants(TermStore& patterns, Budget& budget)
      : orders(budget),
        budget_(budget),
        patterns_(patterns),
        renumbered_(patterns, Likeness::kVariant, budget),
        known_(budget) {}

  Class of(TermId pattern, const Array<TermId>& placeholders, size_t most_forms) {
    if (const Class* seen = known_.find(pattern)) return *seen;
    const std::optional<Goal> forms = deep_forms(patterns_, pattern, most_forms, budget_);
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

  Lists<uint32_t> orders;  // of the numbers of placeholders

 private:
  TermId renumber(TermId form) { return renumbered_.pattern(form); }

  Budget& budget_;
  TermStore& patterns_;
  Classifier renumbered_;
  FlatMap<Class> known_;
};

Classifier::Classifier(const TermStore& store, Likeness likeness, Budget& budget)
    : store_(store),
      likeness_(likeness),
      budget_(budget),
      pattern_of_signature_(budget),
      memo_(budget),
      classes_(budget) {}

Classifier::~Classifier() = default;

uint32_t Classifier::classify(TermId literal) {
  budget_.poll(32);
  if (likeness_ == Likeness::kPredicate) return classes_(store_.symbol(literal));
  if (likeness_ == Likeness::kShape) return classes_(shape(literal));
  const TermId found = pattern(literal);
  if (store_.laws() == nullptr) return classes_(found);
  return classes_(pair_key(static_cast<uint32_t>(variables_.size()), shape(literal)));
}

std::optional<uint32_t> Classifier::classify_with_orders(TermId literal, size_t most_forms) {
  assert(likeness_ == Likeness::kVariant);
  budget_.poll(32);
  const TermId numbered = pattern(literal);
  if (!variants_) variants_ = std::make_unique<Variants>(*patterns_, budget_);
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

TermId Classifier::shape(TermId literal) {
  if (!shapes_) shapes_ = std::make_unique<Shapes>(store_, budget_, Shapes::Ground::kLeaf);
  return shapes_->of(literal);
}

TermId Classifier::pattern(TermId literal) {
  const std::optional<uint64_t> key = signature(literal);
  if (!key) return build_pattern(literal);
  if (const TermId* seen = pattern_of_signature_.find(*key)) return *seen;
  const TermId made = build_pattern(literal);
  return pattern_of_signature_[*key] = made;
}

// The whole pattern in one word, where the arguments are a few variables and constants. Like
// build_pattern(), it lists the variables.
std::optional<uint64_t> Classifier::signature(TermId literal) {
  constexpr unsigned kSymbolBits = 16;
  constexpr std::array<uint8_t, 9> kBitsPerArgument = {0, 33, 24, 16, 12, 9, 8, 6, 6};
  const uint32_t arity = store_.arity(literal);
  uint64_t key = store_.symbol(literal);
  if (arity >= kBitsPerArgument.size() || key >> kSymbolBits != 0) return std::nullopt;
  const unsigned bits = kBitsPerArgument[arity];
  variables_.clear();
  for (uint32_t i = 0; i < arity; ++i) {
    const TermId arg = store_.arg(literal, i);
    uint64_t code = 2 * uint64_t{store_.symbol(arg)} + 1;
    if (store_.is_variable(arg)) {
      size_t number = 0;
      while (number < variables_.size() && variables_[number] != arg) ++number;
      if (number == variables_.size()) variables_.push_back(arg);
      code = 2 * number;
    } else if (store_.arity(arg) != 0 || code >> bits != 0) {
      return std::nullopt;
    }
    key |= code << (kSymbolBits + i * bits);
  }
  return key;
}

TermId Classifier::build_pattern(TermId literal) {
  if (!patterns_) patterns_.emplace(budget_).set_laws(store_.shared_laws());
  memo_.clear();
  variables_.clear();
  const auto known = [&](TermId term) -> std::optional<TermId> {
    budget_.poll();
    if (store_.is_ground(term)) return patterns_->make(ground_symbol(store_, term), nullptr, 0);
    if (store_.is_variable(term)) return placeholder(term);
    if (const TermId* seen = memo_.find(term)) return *seen;
    return std::nullopt;
  };
  const auto combine = [&](TermId term, const TermId* args) {
    budget_.poll(64);
    const TermId made = patterns_->make(functor_symbol(store_, term), args, store_.arity(term));
    if (term != literal) memo_[term] = made;
    return made;
  };
  return fold_.run(store_, literal, known, combine);
}

TermId Classifier::placeholder(TermId variable) {
  const auto [number, is_new] = memo_.insert(variable, static_cast<TermId>(variables_.size()));
  if (is_new) variables_.push_back(variable);
  if (*number == placeholders_.size()) placeholders_.push_back(patterns_->new_variable());
  return placeholders_[*number];
}

}  // namespace generalize
