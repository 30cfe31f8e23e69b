// A loop whose body is too short to poll in.
#pragma once

#include <algorithm>
#include <cstddef>

#include "solvers/budget.h"

namespace generalize {

// Calls visit(i) for i from 0 to count - 1.
template <class Visit>
void polled_loop(size_t count, Budget& budget, Visit&& visit) {
  constexpr size_t kChunk = 4096;
  for (size_t first = 0; first < count; first += kChunk) {
    const size_t end = std::min(count, first + kChunk);
    budget.poll(2 * (end - first));
    for (size_t i = first; i < end; ++i) visit(i);
  }
}

}  // namespace generalize
