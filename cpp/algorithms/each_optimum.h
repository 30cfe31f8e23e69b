// Every optimal pairing of a problem, one at a time.
#pragma once

#include <optional>

#include "algorithms/problem/problem.h"
#include "base/budget.h"
#include "base/containers/array.h"

namespace generalize {

// It keeps positions only, so each call may bring its own copy of the problem and its store.
class EachOptimum {
 public:
  // Gives nullopt after the last. Throws LimitReached, since a list with gaps would be wrong.
  std::optional<Solution> next(const Problem& problem, Budget& budget);

 private:
  static constexpr uint32_t kUnpaired = UINT32_MAX;

  // The pairings that agree with `partner` on the literals before `first_free`, and pair that
  // literal with none of `refused`, are yet to be split. Those that first differ from `partner` at
  // `untried` or later are done.
  struct Family {
    Array<uint32_t> partner;
    uint32_t first_free;
    Array<uint32_t> refused;
    uint32_t untried;
  };

  std::optional<Solution> solve_within(const Problem& problem, const Family& family,
                                       uint32_t literal, const Array<uint32_t>& refused,
                                       Budget& budget) const;
  // An optimum in which the first left literals have the `decided` partners, and the next has none
  // of `refused`.
  std::optional<Solution> complete(const Problem& problem, const Array<uint32_t>& decided,
                                   const Array<uint32_t>& refused, Budget& budget) const;
  void push(const Problem& problem, const Solution& solution, uint32_t first_free,
            Unleased<uint32_t> refused);

  std::optional<Optimum> optimum_;
  Unleased<Family> families_;
};

}  // namespace generalize
