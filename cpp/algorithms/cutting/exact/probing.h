// Bounds from the connected components of one goal, each solved against all of the other.
#pragma once

#include "algorithms/cutting/exact/variable_search.h"

namespace generalize::cutting {

struct ComponentBounds {
  int64_t ceiling;  // on the score
  std::array<Quotas, 2> quotas;
  bool is_final = true;  // more steps would give no more
};

// Each goal gets about so many steps.
ComponentBounds probe_components(const PairTable& table, const Aim& aim, uint64_t steps,
                                 Budget& budget);

}  // namespace generalize::cutting
