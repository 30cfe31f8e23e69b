#include "algorithms/clauses/match_network.h"

#include <stdexcept>

#include "terms/classes.h"

namespace generalize {
namespace {

uint32_t number_of(TermId term, Numbering& numbers, Array<TermId>& terms) {
  const uint32_t number = numbers(term);
  if (number == terms.size()) terms.push_back(term);
  return number;
}

}  // namespace

bool bind_determinate(Goal& patterns, GoalIndex& index, Matcher& matcher, Budget& budget) {
  size_t kept = 0;
  for (const TermId pattern : patterns) {
    budget.step_or_throw();
    const size_t mark = matcher.mark();
    uint32_t matches = 0;
    TermId found = kNoTerm;
    for (auto chain = index.candidates(pattern, matcher, budget); chain.count > 0 && matches < 2;) {
      const TermId target = index.take(chain);
      if (!matcher.match(pattern, target)) continue;
      matcher.undo(mark);
      found = target;
      ++matches;
    }
    if (matches == 0) return false;
    if (matches == 1) matcher.match(pattern, found);
    if (matches == 2) patterns[kept++] = pattern;
  }
  patterns.resize(kept);
  return true;
}

MatchNetwork::MatchNetwork(const Goal& patterns, GoalIndex& index, Matcher& matcher, Budget& budget)
    : network(budget), value_numbers(budget) {
  Classifier variants(matcher.store(), Likeness::kVariant, budget);
  Numbering variable_numbers(budget);
  // Variants share a table if the same variables are bound, to the same terms.
  Numbering kinds(budget);
  FlatMap<uint32_t> table_of_kind(budget);
  Array<TermId> unbound;
  for (const TermId pattern : patterns) {
    budget.step_or_throw();
    uint32_t kind = kinds(pair_key(kNobody, variants.classify(pattern)));
    unbound.clear();
    for (const TermId variable : variants.variables()) {
      budget.poll();
      kind = kinds(pair_key(kind, matcher.image(variable)));
      if (matcher.image(variable) == kNoTerm) unbound.push_back(variable);
    }
    const auto [number, is_new] = table_of_kind.insert(kind, network.tables.size());
    if (is_new) {
      Table table(unbound.size(), budget);
      possible = fill(table, pattern, unbound, index, matcher, budget);
      if (!possible) return;
      if (!unbound.empty()) network.tables.push_back(std::move(table));
    }
    for (const TermId variable : unbound) {
      network.tables[*number].scopes.push_back(number_of(variable, variable_numbers, variables));
    }
  }
  network.variable_count = static_cast<uint32_t>(variables.size());
  network.value_count = static_cast<uint32_t>(values.size());
  network.finish(budget);
}

bool MatchNetwork::fill(Table& table, TermId pattern, const Array<TermId>& unbound,
                        GoalIndex& index, Matcher& matcher, Budget& budget) {
  GoalIndex::Chain chain = index.candidates(pattern, matcher, budget);
  if (bytes_for(chain.count, unbound.size()) > UINT32_MAX)
    throw std::length_error("too many matches");
  const size_t mark = matcher.mark();
  bool matched = false;
  while (chain.count > 0) {
    if (!matcher.match(pattern, index.take(chain))) continue;
    matched = true;
    for (const TermId variable : unbound) {
      table.cells.push_back(number_of(matcher.image(variable), value_numbers, values));
    }
    matcher.undo(mark);
  }
  return matched;
}

}  // namespace generalize
