// Sorts literals into classes, so that equality of shape or up to renaming is one comparison.
#pragma once

#include <vector>

#include "base/budget.h"
#include "base/flat_map.h"
#include "terms/fold.h"

namespace generalize {

enum class Likeness : uint8_t {
  kPredicate,  // the same name and arity: they pair under substitution
  kShape,      // equal once variables are blanked: they pair under renaming
  kVariant,    // equal up to a one-to-one renaming: they pair under injective renaming
};

class Classifier {
 public:
  Classifier(const TermStore& store, Likeness likeness, Budget& budget)
      : store_(store), likeness_(likeness), budget_(budget), lease_(budget) {}

  // Classes are numbered from 0, in order of first sight.
  uint32_t classify(TermId literal);
  uint32_t class_count() const { return classes_.size(); }
  // With kVariant, the distinct variables of the last literal, in order of first occurrence.
  const std::vector<TermId>& variables() const { return variables_; }

 private:
  TermId pattern(TermId literal);
  TermId placeholder(TermId variable);

  const TermStore& store_;
  Likeness likeness_;
  Budget& budget_;
  Lease lease_;
  std::optional<TermStore> patterns_;
  std::vector<TermId> placeholders_;
  std::vector<TermId> variables_;
  FlatMap<TermId> memo_;
  Fold<TermId, TermId> fold_;
  Numbering classes_;
};

}  // namespace generalize
