// A literal's class is its pattern, hash-consed in a store of its own: the literal with all
// variables made one, or numbered by first occurrence.
#include "terms/classes.h"

namespace generalize {
namespace {

constexpr size_t kBytesPerPatternNode = 64;
constexpr uint32_t kLeaseEvery = 1024;

// In a pattern a whole ground subterm is one constant, so two kinds of symbol share the numbers.
Symbol functor_symbol(Symbol symbol) { return 2 * symbol; }
Symbol ground_symbol(TermId term) { return 2 * term + 1; }

}  // namespace

uint32_t Classifier::classify(TermId literal) {
  budget_.poll();
  return classes_(likeness_ == Likeness::kPredicate ? store_.symbol(literal) : pattern(literal));
}

TermId Classifier::pattern(TermId literal) {
  if (!patterns_) patterns_.emplace();
  if (likeness_ == Likeness::kVariant) {
    memo_.clear();
    variables_.clear();
  }
  const auto known = [&](TermId term) -> std::optional<TermId> {
    budget_.poll();
    if (store_.is_ground(term)) return patterns_->make(ground_symbol(term), nullptr, 0);
    if (store_.is_variable(term)) return placeholder(term);
    if (const TermId* seen = memo_.find(term)) return *seen;
    return std::nullopt;
  };
  const auto combine = [&](TermId term, const TermId* args) {
    budget_.poll(64);
    const TermId made =
        patterns_->make(functor_symbol(store_.symbol(term)), args, store_.arity(term));
    if (term != literal) memo_[term] = made;
    if (made % kLeaseEvery == kLeaseEvery - 1) {
      lease_.resize(bytes_for(patterns_->size(), kBytesPerPatternNode));
    }
    return made;
  };
  return fold_.run(store_, literal, known, combine);
}

TermId Classifier::placeholder(TermId variable) {
  size_t index = 0;
  if (likeness_ == Likeness::kVariant) {
    const auto [number, is_new] = memo_.insert(variable, static_cast<TermId>(variables_.size()));
    index = *number;
    if (is_new) variables_.push_back(variable);
  }
  if (index == placeholders_.size()) placeholders_.push_back(patterns_->new_variable());
  return placeholders_[index];
}

}  // namespace generalize
