// Disjoint sets of the numbers below a count. The lowest member stands for its set.
#pragma once

#include <cstdint>
#include <numeric>

#include "base/containers/array.h"

namespace generalize {

class UnionFind {
 public:
  UnionFind(size_t count, Budget& budget) : parent_(budget) { reset(count); }

  // Puts each number in a set of its own.
  void reset(size_t count) {
    parent_.resize(count);
    std::iota(parent_.begin(), parent_.end(), 0U);
    set_count_ = count;
  }
  // Takes a set apart in time proportional to its size. It must be called for all members of the
  // set before anything else is.
  void isolate(uint32_t item) {
    if (parent_[item] != item) ++set_count_;
    parent_[item] = item;
  }
  size_t set_count() const { return set_count_; }

  uint32_t find(uint32_t item) {
    while (parent_[item] != item) item = parent_[item] = parent_[parent_[item]];
    return item;
  }
  // False if they were in one set already.
  bool unite(uint32_t a, uint32_t b) {
    a = find(a);
    b = find(b);
    if (a == b) return false;
    parent_[std::max(a, b)] = std::min(a, b);
    --set_count_;
    return true;
  }

 private:
  Array<uint32_t> parent_;
  size_t set_count_ = 0;
};

}  // namespace generalize
