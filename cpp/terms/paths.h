// Numbers the rooted paths of terms: the ways down from the root to a symbol.
//
// A generalization keeps only paths that both terms have, so their count bounds its τ, and without
// laws is its τ. Under laws a path does not tell apart the arguments that may trade places, so a
// term can have one path several times.
#pragma once

#include <utility>

#include "base/containers/array.h"
#include "terms/laws.h"

namespace generalize {

// Unfolds terms into trees: the time follows their τ.
class Paths {
 public:
  Paths(const TermStore& store, Budget& budget)
      : store_(store), budget_(budget), paths_(budget), places_(budget) {}

  // Calls visit(number) for each path of a term that is no variable. New ones count up from 0.
  template <class Visit>
  void add(TermId term, Visit&& visit) {
    walk(
        term, [](Numbering& numbers, uint64_t key) { return numbers(key); }, visit);
  }
  // As add(), but only for the paths that have a number.
  template <class Visit>
  void find(TermId term, Visit&& visit) {
    const auto number = [](const Numbering& numbers, uint64_t key) {
      const uint32_t* found = numbers.find(key);
      return found != nullptr ? *found : kNone;
    };
    walk(term, number, visit);
  }

  uint32_t size() const { return paths_.size(); }
  // Whether some path so far passes a symbol whose arguments may trade places.
  bool has_met_forms() const { return has_met_forms_; }

 private:
  static constexpr uint32_t kNone = UINT32_MAX;

  // A path is a place and the symbol there. A place is the root, or an argument of a path.
  template <class Number, class Visit>
  void walk(TermId root, const Number& number, Visit& visit) {
    stack_.assign(1, {root, kNone});
    while (!stack_.empty()) {
      const auto [term, place] = stack_.back();
      stack_.pop_back();
      budget_.poll(64 + store_.arity(term));
      const uint32_t path = number(paths_, pair_key(place, store_.symbol(term)));
      if (path == kNone) continue;
      visit(path);
      const PermutationGroup* group =
          store_.laws() != nullptr ? store_.laws()->group(store_.symbol(term)) : nullptr;
      if (group != nullptr) has_met_forms_ = true;
      for (uint32_t i = 0; i < store_.arity(term); ++i) {
        if (store_.is_variable(store_.arg(term, i))) continue;
        const uint32_t position = group != nullptr && i < group->degree() ? group->orbit(i)[0] : i;
        const uint32_t below = number(places_, pair_key(path, position));
        if (below != kNone) stack_.emplace_back(store_.arg(term, i), below);
      }
    }
  }

  const TermStore& store_;
  Budget& budget_;
  Numbering paths_;
  Numbering places_;
  Unleased<std::pair<TermId, uint32_t>> stack_;
  bool has_met_forms_ = false;
};

}  // namespace generalize
