// Large vectors that the host can interrupt: the first touch of many megabytes is slow.
#pragma once

#include <algorithm>
#include <vector>

#include "solvers/budget.h"

namespace generalize {

constexpr size_t kItemsBetweenPolls = 1 << 14;

// As items.assign(count, value).
template <class Item>
void polled_assign(std::vector<Item>& items, size_t count,
                   const typename std::vector<Item>::value_type& value, Budget& budget) {
  items.clear();
  items.reserve(count);
  while (items.size() < count) {
    budget.poll(std::min(count, kItemsBetweenPolls));
    items.resize(std::min(count, items.size() + kItemsBetweenPolls), value);
  }
}

template <class Item>
std::vector<Item> polled_vector(size_t count, const Item& value, Budget& budget) {
  std::vector<Item> items;
  polled_assign(items, count, value, budget);
  return items;
}

// As items.push_back(item).
template <class Item>
void polled_append(std::vector<Item>& items, typename std::vector<Item>::value_type item,
                   Budget& budget) {
  if (items.size() == items.capacity() && items.size() > kItemsBetweenPolls) {
    std::vector<Item> larger;
    larger.reserve(2 * items.size());
    while (larger.size() < items.size()) {
      budget.poll(kItemsBetweenPolls);
      const Item* first = items.data() + larger.size();
      larger.insert(larger.end(), first,
                    first + std::min(kItemsBetweenPolls, items.size() - larger.size()));
    }
    items.swap(larger);
  }
  items.push_back(item);
}

}  // namespace generalize
