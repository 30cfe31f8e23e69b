// All pairs among many groups of goals whose similarity reaches a threshold.
#pragma once

#include <functional>

#include "algorithms/similarity/similarity.h"
#include "base/containers/array.h"

namespace generalize {

struct PairQuery {
  Criteria criteria;
  double threshold = 0;
  // Each pair belongs to one of `shards` shares, which depends on the groups alone.
  uint64_t shard = 0;
  uint64_t shards = 1;
  // Is told the share of the work that is done, often, and on the calling thread only.
  std::function<void(double)> on_progress;
  // Scores a pair by containment() in place of similarity().
  bool contained = false;
  // If not empty, one for each group. Two groups of the same part, other than 0, are no pair.
  Unleased<uint64_t> parts{};
};

struct SimilarPair {
  Match groups;  // left < right
  double similarity;
};

// In ascending order of `groups`, with any number of threads.
Array<SimilarPair> find_similar_pairs(const TermStore& store, const Array<GoalGroup>& groups,
                                      const PairQuery& query, Budget& budget);

}  // namespace generalize
