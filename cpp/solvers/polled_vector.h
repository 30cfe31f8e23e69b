// Large vectors that the host can interrupt: the first touch of many megabytes is slow.
#pragma once

#include <algorithm>
#include <vector>

#include "solvers/budget.h"

namespace generalize {

template <class Item>
std::vector<Item> polled_vector(size_t count, const Item& value, Budget& budget) {
  constexpr size_t kAtOnce = 1 << 14;
  std::vector<Item> items;
  items.reserve(count);
  while (items.size() < count) {
    budget.poll(std::min(count, kAtOnce));
    items.resize(std::min(count, items.size() + kAtOnce), value);
  }
  return items;
}

}  // namespace generalize
