// A Chooser for a network that has one known solution, in which each variable takes its "self".
// It finds another by repairing what the changes on the trail have broken.
#pragma once

#include "base/containers/array.h"
#include "solvers/constraints/labelling.h"

namespace generalize {

// Branches only where the self has been ruled out: all else can stay where it is.
class RepairChooser {
 public:
  explicit RepairChooser(const Array<uint32_t>& selves) : selves_(selves) {}

  std::optional<Binding> operator()(const Domains& domains) const {
    uint32_t best = kNobody;
    for (const Domains::Change& change : domains.trail()) {
      const uint32_t variable = change.variable;
      if (domains.size(variable) == 1 || domains.contains(variable, selves_[variable])) continue;
      if (best == kNobody || domains.is_tighter(variable, best)) best = variable;
    }
    if (best != kNobody) return Binding{best, domains.lowest(best)};
    for (const Domains::Change& change : domains.trail()) {
      if (domains.contains(change.variable, selves_[change.variable])) continue;
      best = doubtful_neighbour(domains, change.variable);
      if (best != kNobody) return Binding{best, selves_[best]};
    }
    return std::nullopt;
  }

 private:
  // Arc consistency vouches for a constraint only while at most one of its variables is open.
  static uint32_t doubtful_neighbour(const Domains& domains, uint32_t moved) {
    for (const auto [index, column] : domains.network().occurrences(moved)) {
      if (!domains.is_enabled(index)) continue;
      const auto [table, scope] = domains.network().constraints()[index];
      uint32_t open = 0;
      for (uint32_t i = 0; i < table->arity; ++i) {
        if (domains.size(scope[i]) > 1 && ++open == 2) return scope[i];
      }
    }
    return kNobody;
  }

  const Array<uint32_t>& selves_;
};

}  // namespace generalize
