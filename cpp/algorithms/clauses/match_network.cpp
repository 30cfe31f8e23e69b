#include "algorithms/clauses/match_network.h"

#include <stdexcept>

#include "terms/classes.h"

namespace generalize {
namespace {

constexpr size_t kBytesPerTable = 2 * sizeof(Table) + 64;
constexpr size_t kBytesPerOccurrence = 64;

uint32_t number_of(TermId term, Numbering& numbers, std::vector<TermId>& terms) {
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
    : network(budget), lease_(budget) {
  Classifier variants(matcher.store(), Likeness::kVariant, budget);
  Numbering variable_numbers;
  // Variants share a table if the same variables are bound, to the same terms.
  Numbering kinds;
  FlatMap<uint32_t> table_of_kind;
  std::vector<TermId> unbound;
  for (const TermId pattern : patterns) {
    budget.step_or_throw();
    uint32_t kind = kinds(pair_key(kNobody, variants.classify(pattern)));
    lease_.grow(bytes_for(variants.variables().size(), kBytesPerOccurrence));
    unbound.clear();
    for (const TermId variable : variants.variables()) {
      budget.poll();
      kind = kinds(pair_key(kind, matcher.image(variable)));
      if (matcher.image(variable) == kNoTerm) unbound.push_back(variable);
    }
    const auto [number, is_new] = table_of_kind.insert(kind, network.tables.size());
    if (is_new) {
      Table table;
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

bool MatchNetwork::fill(Table& table, TermId pattern, const std::vector<TermId>& unbound,
                        GoalIndex& index, Matcher& matcher, Budget& budget) {
  table.arity = static_cast<uint32_t>(unbound.size());
  GoalIndex::Chain chain = index.candidates(pattern, matcher, budget);
  const size_t most_cells = bytes_for(chain.count, unbound.size());
  if (most_cells > UINT32_MAX) throw std::length_error("too many matches");
  const Lease while_filling(budget, bytes_for(most_cells, 2 * sizeof(uint32_t)));
  table.cells.reserve(most_cells);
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
  table.cells.shrink_to_fit();
  lease_.grow(kBytesPerTable + table.cells.size() * sizeof(uint32_t));
  return matched;
}

}  // namespace generalize
