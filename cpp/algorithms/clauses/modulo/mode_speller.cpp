#include "algorithms/clauses/modulo/mode_speller.h"

#include <algorithm>

#include "terms/forms.h"
#include "terms/matcher.h"

namespace generalize {
namespace {

constexpr size_t kBytesPerSpelling = 128;

// A normal literal fits the mode under the laws exactly when one of these matches it.
Goal normal_patterns(Syntax& syntax, Normalizer& normalizer, const Mode& mode) {
  Budget& budget = syntax.budget;
  std::optional<Goal> patterns = deep_forms(syntax.store, normalizer.term(mode.pattern),
                                            budget.memory_left() / kBytesPerSpelling, budget);
  const size_t limit = budget.limits_left().memory;
  if (!patterns) throw OverMemoryLimit{limit + 1, limit};
  return std::move(*patterns);
}

}  // namespace

Goal ModeSpeller::spellings(const Goal& literals, Span<Mode> modes) {
  Budget& budget = syntax_.budget;
  Unleased<Goal> patterns;
  for (const Mode& mode : modes) patterns.push_back(normal_patterns(syntax_, normalizer_, mode));
  for (const TermId literal : literals) normalizer_.term(literal);

  Array<uint32_t> fitted(budget);  // the mode of each fit
  Array<TermId> places(budget);    // the normal terms at the places of each fit, in turn
  Matcher matcher(syntax_.store, {}, budget);
  Effort effort(syntax_.store, budget);
  Goal terms;
  for (const TermId literal : literals) {
    for (uint32_t mode = 0; mode < modes.size(); ++mode) {
      if (!modes[mode].fits(syntax_, literal, terms)) continue;
      fitted.push_back(mode);
      for (const TermId term : terms) places.push_back(normalizer_.term(term));
    }
    const TermId normal = normalizer_.term(literal);
    for (uint32_t mode = 0; mode < modes.size(); ++mode) {
      for (const TermId pattern : patterns[mode]) {
        if (!matcher.match(pattern, normal)) continue;
        effort.spend(64);
        fitted.push_back(mode);
        for (const ModePlace& place : modes[mode].places)
          places.push_back(matcher.image(place.variable));
        matcher.undo(0);
      }
    }
  }

  Array<TermId> written = places;
  normalizer_.find_spellings(written, literals);
  Goal found;
  FlatMap<bool> seen(budget);
  size_t next = 0;
  for (const uint32_t mode : fitted) {
    terms.clear();
    for (const size_t end = next + modes[mode].places.size(); next < end; ++next)
      terms.push_back(*chosen_spellings_.insert(places[next], written[next]).first);
    const TermId spelling = modes[mode].fill(syntax_, terms);
    if (!seen.insert(spelling, true).second) continue;
    lease_.grow(kBytesPerSpelling);
    found.push_back(spelling);
  }
  return found;
}

void ModeSpeller::turn_to_inputs(const Modes& modes, Clause& clause) {
  FlatMap<uint32_t> firsts(syntax_.budget);  // by normal literal, where its spellings begin
  const Goal all = spellings(clause.body, modes.body);
  for (uint32_t i = 0; i < all.size(); ++i) firsts.insert(normalizer_.term(all[i]), i);
  InputCheck check(syntax_, modes, clause.head);
  for (TermId& literal : clause.body) {
    const uint32_t* first = firsts.find(normalizer_.term(literal));
    for (size_t i = first != nullptr ? *first : all.size();
         !check.has_inputs(literal) && i < all.size() && are_equal(all[i], literal); ++i) {
      if (check.has_inputs(all[i])) literal = all[i];
    }
    check.run(literal);
  }
}

}  // namespace generalize
