// Loops that the host can interrupt, where the body is too short to poll in. That includes filling
// a large vector: the first touch of many megabytes is slow.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "base/budget.h"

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

// Sorts by `key(item)`, ascending. After an interrupt the items are of no more use.
template <class Items, class Key>
void polled_sort(Items& items, Budget& budget, const Key& key) {
  std::sort(items.begin(), items.end(), [&](const auto& a, const auto& b) {
    budget.poll(4);
    return key(a) < key(b);
  });
}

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
