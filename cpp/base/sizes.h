// Sizes that never wrap around. On 32 bits, two goals of 65,536 literals have too many pairs for a
// size_t, so a product of two counts of the input comes from here.
#pragma once

#include <cstddef>
#include <cstdint>

namespace generalize {

// Stands for any size from here on, and is never allocated. A few of them can still be added.
constexpr size_t kHopelessSize = SIZE_MAX / 4;
// The highest memory limit. It must be lower, so that a hopeless size is over any limit.
constexpr size_t kMaxMemory = SIZE_MAX / 8;

// For an estimate of work: exact, and the same on all platforms.
constexpr uint64_t pairs_of(uint64_t one, uint64_t other) { return one * other; }

// For the length of an array. It saturates at kHopelessSize, as bytes_for() does.
constexpr size_t cells_for(uint64_t rows, uint64_t columns) {
  size_t cells = 0;
  const bool is_hopeless = __builtin_mul_overflow(rows, columns, &cells) || cells > kHopelessSize;
  return is_hopeless ? kHopelessSize : cells;
}
constexpr size_t bytes_for(uint64_t count, uint64_t each) { return cells_for(count, each); }

}  // namespace generalize
