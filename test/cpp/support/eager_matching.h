// Switches with which small problems reach the techniques that wait for hard ones.
#pragma once

#include "base/budget.h"
#include "base/techniques.h"

namespace generalize::testing {

// Subsumption goes to the constraint solver after one try at backtracking.
inline Limits with_eager_tables(Limits limits = {}) {
  limits.switches.set(Technique::kListScan, Setting::kOff)
      .set(Technique::kUnmatchedLiteral, Setting::kOff)
      .set(Technique::kTabulation, Setting::kEager);
  return limits;
}

// The constraint solver uses all that it has from the first failure on.
inline Limits with_eager_solver(Limits limits = {}) {
  for (const Technique technique :
       {Technique::kRestarts, Technique::kCompleteSearch, Technique::kNetworkParts,
        Technique::kOrbitPruning, Technique::kRootConsistency, Technique::kCommonNeighbours}) {
    limits.switches.set(technique, Setting::kEager);
  }
  return limits;
}

}  // namespace generalize::testing
