// Homeomorphic embedding: can one term be made from another by deleting symbols?
#pragma once

#include <optional>

#include "algorithms/single_terms/embedding_walk.h"
#include "base/containers/array.h"
#include "base/containers/flat_map.h"
#include "terms/fold.h"
#include "terms/matcher.h"

namespace generalize {

// A number embeds in itself, in one of no less magnitude, or in any.
enum class Numbers : uint8_t { kEqual, kMagnitude, kAny };

struct SymbolRole {
  enum Kind : uint8_t {
    kStatic,   // couples with itself alone
    kDynamic,  // all of these are one symbol, applied to the list of their arguments
    kNumber,   // embeds in a number of no less magnitude
  };
  Kind kind = kStatic;
  uint64_t magnitude = 0;
};

struct EmbeddingRules {
  bool strict = false;         // a term does not embed in one that is strictly more general
  Unleased<SymbolRole> roles;  // of every symbol in the store, or empty if all are static
};

// Any variable embeds in any variable. Each pair of subterms is decided at most once.
class Embedding {
 public:
  // For the terms that are in the store now. The rules must outlive this.
  Embedding(const TermStore& store, const EmbeddingRules& rules, Budget& budget);

  // Whether the left term embeds in the right one. Throws LimitReached.
  bool holds(TermPair pair);

 private:
  // Embedding only adds symbols and height. Variables share one bit, and so do numbers.
  struct Outline {
    uint64_t symbols;
    uint32_t height;
  };

  const TermStore& terms() const { return translated_ ? *translated_ : given_; }
  SymbolRole role(const TermStore& store, TermId term) const {
    const Symbol symbol = store.symbol(term);
    return symbol < rules_.roles.size() ? rules_.roles[symbol] : SymbolRole{};
  }
  void translate();
  bool is_strict_instance(TermPair pair);
  std::optional<bool> known(TermPair pair) const;

  const TermStore& given_;
  const EmbeddingRules& rules_;
  Budget& budget_;
  std::optional<TermStore> translated_;  // if some symbol is dynamic
  Array<TermId> translation_;
  std::optional<Matcher> matcher_;
  Array<Outline> outlines_;
  Array<EmbeddingFrame> frames_;
  FlatMap<bool> decided_;
};

}  // namespace generalize
