// By Kruskal's tree theorem, an endless sequence of terms over finitely many symbols has one that
// embeds in a later one. The rules extend that to integers and to symbols made at run time.
#include "algorithms/single_terms/embedding.h"

#include <algorithm>

namespace generalize {

Embedding::Embedding(const TermStore& store, const EmbeddingRules& rules, Budget& budget)
    : given_(store),
      rules_(rules),
      budget_(budget),
      translation_(budget),
      outlines_(budget),
      frames_(budget),
      decided_(budget) {
  if (std::any_of(rules.roles.begin(), rules.roles.end(),
                  [](SymbolRole role) { return role.kind == SymbolRole::kDynamic; })) {
    translate();
  }
  const TermStore& terms = this->terms();
  outlines_.resize(terms.size());
  for (TermId term = 0; term < terms.size(); ++term) {
    budget.poll(4 + 4 * size_t{terms.arity(term)});
    const uint32_t bit = terms.is_variable(term) ? 0
                         : role(terms, term).kind == SymbolRole::kNumber
                             ? 1
                             : 2 + terms.symbol(term) % 62;
    Outline outline{uint64_t{1} << bit, 0};
    for (uint32_t i = 0; i < terms.arity(term); ++i) {
      const Outline& below = outlines_[terms.arg(term, i)];
      outline = {outline.symbols | below.symbols, std::max(outline.height, below.height + 1)};
    }
    outlines_[term] = outline;
  }
}

// Copies the terms, with each dynamic f(A, B) as dynamic(cell(A, cell(B, end))).
void Embedding::translate() {
  const auto dynamic = static_cast<Symbol>(rules_.roles.size());
  const Symbol cell = dynamic + 1;
  TermStore& copy = translated_.emplace(budget_);
  const TermId variable = copy.new_variable();
  const TermId end = copy.make(dynamic + 2, {});
  Goal args;
  for (TermId term = 0; term < given_.size(); ++term) {
    budget_.poll(64);
    args.clear();
    for (uint32_t i = 0; i < given_.arity(term); ++i)
      args.push_back(translation_[given_.arg(term, i)]);
    if (role(given_, term).kind != SymbolRole::kDynamic) {
      translation_.push_back(given_.is_variable(term) ? variable
                                                      : copy.make(given_.symbol(term), args));
      continue;
    }
    TermId list = end;
    for (auto arg = args.rbegin(); arg != args.rend(); ++arg) {
      budget_.poll(64);
      const TermId parts[] = {*arg, list};
      list = copy.make(cell, parts, 2);
    }
    translation_.push_back(copy.make(dynamic, &list, 1));
  }
}

bool Embedding::holds(TermPair pair) {
  const TermPair own =
      translated_ ? TermPair{translation_[pair.left], translation_[pair.right]} : pair;
  const bool embeds = walk_embedding(
      terms(), own, frames_,
      [&](TermPair below) {
        budget_.step_or_throw(32);
        return known(below);
      },
      [&](TermPair below, bool answer) { decided_[below.key()] = answer; });
  return embeds && !(rules_.strict && is_strict_instance(pair));
}

bool Embedding::is_strict_instance(TermPair pair) {
  if (given_.tau(pair.left) < given_.tau(pair.right)) return false;
  Matcher& matcher = matcher_ ? *matcher_ : matcher_.emplace(given_, Matching{}, budget_);
  const auto subsumes = [&](TermId general, TermId instance) {
    matcher.undo(0);
    return matcher.match(general, instance);
  };
  return subsumes(pair.right, pair.left) && !subsumes(pair.left, pair.right);
}

inline std::optional<bool> Embedding::known(TermPair pair) const {
  const TermStore& store = terms();
  const auto [small, large] = pair;
  if ((outlines_[small].symbols & ~outlines_[large].symbols) != 0 ||
      outlines_[small].height > outlines_[large].height || store.tau(small) > store.tau(large)) {
    return false;
  }
  if (small == large || store.is_variable(small)) return true;
  if (store.arity(large) == 0) {
    // The outlines agree, so both are numbers or neither is.
    return role(store, small).kind == SymbolRole::kNumber &&
           role(store, small).magnitude <= role(store, large).magnitude;
  }
  if (const bool* seen = decided_.find(pair_key(small, large))) return *seen;
  return std::nullopt;
}

}  // namespace generalize
