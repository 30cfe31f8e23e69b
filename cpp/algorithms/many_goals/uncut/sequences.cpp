#include "algorithms/many_goals/uncut/sequences.h"

#include <algorithm>

#include "algorithms/problem/blocks.h"
#include "algorithms/problem/weights.h"

namespace generalize {

Sequences::Sequences(const TermStore& terms, const Array<Goal>& given, const Criteria& criteria,
                     Budget& budget)
    : store(terms), goals(given), by_tau(criteria.measure == Measure::kTau) {
  Classifier classifier(store, likeness_for(criteria), budget);
  for (const Goal& goal : goals) {
    classes.emplace_back();
    for (const TermId literal : goal) classes.back().push_back(classifier.classify(literal));
  }
}

bool Sequences::fill_tables(Budget& budget) {
  CommonTau common_tau(store, budget);
  for (size_t k = 1; k < goals.size(); ++k) {
    const size_t width = goals[k].size() + 1;
    Array<Value>& table = tables.emplace_back(budget);
    table.reserve(cells_for(goals[0].size() + 1, width));
    table.resize(width);
    for (size_t i = goals[0].size(); i-- > 0;) {
      if (!budget.step(4 * width)) return false;
      table.resize(table.size() + width);
      Value* row = table.end() - width;
      const Value* later = row - width;
      for (size_t j = width - 1; j-- > 0;) {
        row[j] = std::max(row[j + 1], later[j]);
        if (classes[0][i] != classes[k][j]) continue;
        const Value weight = by_tau ? common_tau({goals[0][i], goals[k][j]}) : 1;
        row[j] = std::max(row[j], add_values(weight, later[j + 1]));
      }
    }
  }
  return true;
}

Value Sequences::bound(const Array<uint32_t>& from) const {
  Value least = kValueOverflow;
  for (size_t k = 1; k < goals.size(); ++k) {
    least = std::min(least,
                     tables[k - 1][(goals[0].size() - from[0]) * (goals[k].size() + 1) + from[k]]);
  }
  return least;
}

}  // namespace generalize
