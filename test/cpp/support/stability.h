// K-swap stability, straight from its definition.
#pragma once

#include <algorithm>
#include <iterator>
#include <map>

#include "algorithms/problem/problem.h"

namespace generalize::testing {

using Scores = std::map<Pairing, Optimum>;

// `scores` is from score_all_pairings(), and `pairing` is sorted.
inline bool is_stable_by_definition(const Scores& scores, const Pairing& pairing, uint64_t k) {
  return std::none_of(scores.begin(), scores.end(), [&](const auto& other) {
    if (other.second.value <= scores.at(pairing).value) return false;
    Pairing kept;
    std::set_intersection(pairing.begin(), pairing.end(), other.first.begin(), other.first.end(),
                          std::back_inserter(kept));
    return pairing.size() - kept.size() <= k && other.first.size() - kept.size() - 1 <= k;
  });
}

}  // namespace generalize::testing
