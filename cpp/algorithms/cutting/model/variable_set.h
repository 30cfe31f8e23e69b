// Answers and their variables, with the small helpers that the whole folder shares. A variable is
// named by its site, the pair of terms that it stands for. ../optimizer.h defines the words.
#pragma once

#include "algorithms/problem/blocks.h"
#include "base/containers/array.h"

namespace generalize::cutting {

// A pairing, with variables enough to generalize each of its pairs.
struct Answer {
  Pairing pairing;
  Unleased<TermPair> variables;
  // This is the size or τ. The true τ may be higher, since a site that was cut can sometimes be
  // expanded with only the other variables of the list.
  Value value = 0;
};

// Whether it can pay to cut at a site that could be expanded, such as f(X) with f(Y). Such a cut
// can avoid a clash, or save variables at no loss of size. Renaming forbids it, and without
// injectivity an msg would only lose τ by it.
inline bool chooses_cuts(const Criteria& criteria) {
  return criteria.relation == Relation::kSubstitution &&
         (criteria.injective || criteria.measure == Measure::kSize);
}

// Under renaming, a variable can stand only for variables.
inline bool may_be_variable(const Problem& problem, TermPair pair) {
  return problem.criteria.relation == Relation::kSubstitution ||
         (problem.store.is_variable(pair.left) && problem.store.is_variable(pair.right));
}

// Code that treats both goals alike numbers them as sides: 0 is the left one, and 1 the right.
inline TermId image(TermPair variable, size_t side) {
  return side == 0 ? variable.left : variable.right;
}
inline uint32_t literal_of(Match match, size_t side) {
  return side == 0 ? match.left : match.right;
}
inline Match match_from(size_t side, uint32_t literal, uint32_t partner) {
  return side == 0 ? Match{literal, partner} : Match{partner, literal};
}
inline const Goal& goal_of(const Problem& problem, size_t side) {
  return side == 0 ? problem.left : problem.right;
}
inline const Array<uint32_t>& members(const Block& block, size_t side) {
  return side == 0 ? block.left : block.right;
}

// The variables of a generalization in the making. It counts the uses of each, so a variable stays
// until each add() has had its remove().
class VariableSet {
 public:
  explicit VariableSet(bool injective) : injective_(injective) {}

  size_t size() const { return size_; }
  // Gives the size of the hash table, in which a removed variable still takes room.
  size_t footprint() const { return uses_.size(); }

  bool contains(TermPair pair) const {
    const Uses* uses = uses_.find(key(pair));
    return uses != nullptr && uses->count > 0 && uses->right == pair.right;
  }
  // Says whether the site clashes with no variable, that is, shares no term with another one.
  // Without injectivity nothing clashes.
  bool admits(TermPair pair) const {
    if (!injective_) return true;
    const Uses* uses = uses_.find(key(pair));
    if (uses != nullptr && uses->count > 0) return uses->right == pair.right;
    const bool* taken = right_taken_.find(pair.right);
    return taken == nullptr || !*taken;
  }

  // The set must admit the pair.
  void add(TermPair pair) {
    Uses& uses = uses_[key(pair)];
    if (uses.count++ > 0) return;
    uses.right = pair.right;
    if (injective_) right_taken_[pair.right] = true;
    ++size_;
  }
  void remove(TermPair pair) {
    if (--uses_[key(pair)].count > 0) return;
    if (injective_) right_taken_[pair.right] = false;
    --size_;
  }
  void clear() {
    uses_.clear();
    right_taken_.clear();
    size_ = 0;
  }

 private:
  struct Uses {
    TermId right;
    uint32_t count;
  };

  // Under injectivity the left term alone is the key, so that one look-up finds a clash.
  uint64_t key(TermPair pair) const { return pair_key(pair.left, injective_ ? 0 : pair.right); }

  bool injective_;
  size_t size_ = 0;
  FlatMap<Uses> uses_;
  FlatMap<bool> right_taken_;
};

}  // namespace generalize::cutting
