// An exact search and its heuristics take turns of growing length (a sequential portfolio).
//
// Branch and bound is several times faster once its incumbent is optimal, which heuristics achieve
// early, and a stop at any moment finds a good answer. Each turn goes on where the last one paused,
// so the search stays complete. Turns grow geometrically, which keeps their number logarithmic.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <utility>

#include "solvers/tree_search.h"

namespace generalize {

template <class Space>
class Turns {
 public:
  using MakeSpace = std::function<Space(Budget&)>;

  Turns(typename Space::Node root, MakeSpace make_space, uint64_t first_steps, Budget& budget)
      : search_(std::move(root), budget), make_space_(std::move(make_space)), steps_(first_steps) {}

  // The length of the next turn, by which heuristics can measure their share.
  uint64_t steps() const { return steps_; }

  // One turn. The calling thread first runs `heuristics`, while other threads already search.
  // Gives a bound on what is unsearched, or nullopt if nothing is.
  std::optional<int64_t> take(const std::function<void()>& heuristics = [] {}) {
    const uint64_t steps = std::exchange(steps_, steps_ + steps_ / 2 + 1);
    return search_.run(make_space_, steps, heuristics);
  }

 private:
  TreeSearch<Space> search_;
  MakeSpace make_space_;
  uint64_t steps_;
};

}  // namespace generalize
