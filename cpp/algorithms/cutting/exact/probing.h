// Gets bounds by solving each connected component of one goal alone, against all of the other goal.
// ../optimizer.h defines the words.
#pragma once

#include "algorithms/cutting/exact/variable_search.h"

namespace generalize::cutting {

struct ComponentBounds {
  // No answer has a higher score.
  int64_t ceiling;
  // If variables are counted, these say how many each component of each goal needs.
  std::array<Quotas, 2> quotas;
  // If set, more work would not give better bounds.
  bool is_final = true;
};

// Each of the two goals gets about so much work. The bounds are true however little it is.
ComponentBounds probe_components(const PairTable& table, const Aim& aim, Work work, Budget& budget);

}  // namespace generalize::cutting
