// One-way matching, which grows a substitution and can take it back.
//
// Only the variables of patterns are bound, and a target is never looked up: so the two are renamed
// apart even when they hold the same variable.
#pragma once

#include "base/budget.h"
#include "base/containers/array.h"
#include "terms/term_store.h"

namespace generalize {

enum class Relation : uint8_t { kSubstitution, kRenaming };

// What the variables of a pattern may stand for.
struct Matching {
  Relation relation = Relation::kSubstitution;
  bool injective = false;
};

class Matcher {
 public:
  // For the terms that are in the store now.
  Matcher(const TermStore& store, Matching matching, Budget& budget)
      : store_(store),
        budget_(budget),
        renaming_(matching.relation == Relation::kRenaming),
        images_(store.size(), kNoTerm),
        taken_(matching.injective ? store.size() : 0) {
    trail_.reserve(32);
  }

  // Makes the substitution send `pattern` to `target`, or changes nothing and gives false.
  bool match(TermId pattern, TermId target) {
    const size_t before = mark();
    bool holds = visit(pattern, target);
    size_t work = 4;
    // A compound is bound like a variable, so a shared one is walked once.
    for (size_t next = before; holds && next < trail_.size(); ++next) {
      const TermId from = trail_[next];
      const TermId to = images_[from];
      const uint32_t arity = store_.arity(from);
      for (uint32_t i = 0; holds && i < arity; ++i, work += 4) {
        holds = visit(store_.arg(from, i), store_.arg(to, i));
      }
    }
    if (!holds) undo(before);
    budget_.poll(work);
    return holds;
  }

  size_t mark() const { return trail_.size(); }
  void undo(size_t mark) {
    for (; trail_.size() > mark; trail_.pop_back()) {
      const TermId term = trail_.back();
      if (!taken_.empty() && store_.is_variable(term)) taken_[images_[term]] = false;
      images_[term] = kNoTerm;
    }
  }

  // What a term of a pattern stands for, or kNoTerm if it has not been matched.
  TermId image(TermId term) const { return store_.is_ground(term) ? term : images_[term]; }
  const TermStore& store() const { return store_; }

 private:
  bool visit(TermId pattern, TermId target) {
    if (const TermId known = image(pattern); known != kNoTerm) return known == target;
    if (!store_.is_variable(pattern)) {
      if (!store_.same_functor(pattern, target)) return false;
    } else if (renaming_ && !store_.is_variable(target)) {
      return false;
    } else if (!taken_.empty()) {
      if (taken_[target]) return false;
      taken_[target] = true;
    }
    images_[pattern] = target;
    trail_.push_back(pattern);
    return true;
  }

  const TermStore& store_;
  Budget& budget_;
  bool renaming_;
  Unleased<TermId> images_;
  Unleased<bool> taken_;
  Unleased<TermId> trail_;
};

// The distinct variables of some terms, in order of first occurrence.
Unleased<TermId> variables_of(const TermStore& store, const Goal& terms, Budget& budget);

}  // namespace generalize
