// Gives sequences of numbers the numbers 0, 1, 2... in order of first sight.
#pragma once

#include "base/containers/flat_map.h"
#include "base/containers/lists.h"
#include "base/containers/paged_array.h"

namespace generalize {

// It never polls, so any thread may use it under a lock.
class SequenceNumbering {
 public:
  explicit SequenceNumbering(Budget& budget) : numbers_(budget), starts_(budget), items_(budget) {
    starts_.push_back(0);
  }

  uint32_t size() const { return static_cast<uint32_t>(starts_.size() - 1); }
  size_t bytes() const { return numbers_.bytes() + items_.size() * sizeof(uint32_t); }

  uint32_t operator()(Span<uint32_t> sequence) {
    uint64_t hash = sequence.size();
    for (const uint32_t item : sequence) hash = (hash ^ hash >> 29 ^ item) * 0x9E3779B97F4A7C15ULL;
    for (;; ++hash) {
      const auto [number, is_new] = numbers_.insert(hash, size());
      if (is_new) break;
      if (equals(*number, sequence)) return *number;
    }
    for (const uint32_t item : sequence) items_.push_back(item);
    starts_.push_back(static_cast<uint32_t>(items_.size()));
    return size() - 1;
  }

 private:
  bool equals(uint32_t number, Span<uint32_t> sequence) const {
    const uint32_t start = starts_[number];
    if (starts_[number + 1] - start != sequence.size()) return false;
    for (size_t i = 0; i < sequence.size(); ++i) {
      if (items_[start + i] != sequence[i]) return false;
    }
    return true;
  }

  FlatMap<uint32_t> numbers_;
  PagedArray<uint32_t> starts_;
  PagedArray<uint32_t> items_;
};

}  // namespace generalize
