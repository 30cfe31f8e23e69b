// Sorts literals into classes, so that equality of shape or up to renaming is one comparison.
#pragma once

#include <memory>

#include "base/budget.h"
#include "base/containers/array.h"
#include "base/containers/flat_map.h"
#include "base/containers/lists.h"
#include "terms/fold.h"

namespace generalize {

enum class Likeness : uint8_t {
  kPredicate,  // the same name and arity: they pair under substitution
  kShape,      // equal once variables are blanked: they pair under renaming
  kVariant,    // equal up to a one-to-one renaming: they pair under injective renaming
};

class Shapes;

// Under laws, it takes normal literals. kVariant then asks only for one shape and equally many
// variables, since to decide more is as hard as graph isomorphism: see classify_with_orders().
class Classifier {
 public:
  Classifier(const TermStore& store, Likeness likeness, Budget& budget);
  Classifier(const Classifier&) = delete;
  Classifier& operator=(const Classifier&) = delete;
  ~Classifier();

  // Classes are numbered from 0, in order of first sight.
  uint32_t classify(TermId literal);
  uint32_t class_count() const { return classes_.size(); }
  // With kVariant, the distinct variables of the last literal, in order of first occurrence.
  const Array<TermId>& variables() const { return variables_; }

  // With kVariant, and in place of classify(): the class of the literal's variants under the laws,
  // or nullopt if it has more than `most_forms` deep forms.
  std::optional<uint32_t> classify_with_orders(TermId literal, size_t most_forms);
  // Orders of the last literal's variables. A renaming makes two literals of a class equal exactly
  // when it takes the first order of one to some order of the other.
  const Lists<TermId>& orders() const { return *orders_; }

 private:
  class Variants;

  TermId shape(TermId literal);
  TermId pattern(TermId literal);
  std::optional<uint64_t> signature(TermId literal);
  TermId build_pattern(TermId literal);
  TermId placeholder(TermId variable);

  const TermStore& store_;
  Likeness likeness_;
  Budget& budget_;
  std::unique_ptr<Shapes> shapes_;
  std::optional<TermStore> patterns_;
  Unleased<TermId> placeholders_;
  Unleased<TermId> variables_;
  FlatMap<TermId> pattern_of_signature_;
  FlatMap<TermId> memo_;
  Fold<TermId, TermId> fold_;
  Numbering classes_;
  std::unique_ptr<Variants> variants_;
  std::optional<Lists<TermId>> orders_;
};

}  // namespace generalize
