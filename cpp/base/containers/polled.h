// Loops that the host can interrupt, where the body is too short to poll in.
#pragma once

#include <algorithm>
#include <cstddef>

#include "base/budget.h"
#include "base/containers/array.h"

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

// Sorts by `key(item)`, ascending: a merge sort, over runs sorted by insertion. Ties keep their
// order, so that answers do not depend on the C++ library. After an interrupt the items are of no
// more use.
template <class Item, class Key>
void polled_sort(Array<Item>& items, Budget& budget, const Key& key) {
  constexpr size_t kRun = 16;
  const size_t count = items.size();
  Item* from = items.data();
  for (size_t i = 1; i < count; ++i) {
    budget.poll(kRun);
    const Item item = from[i];
    const auto own = key(item);
    size_t at = i;
    for (; at % kRun != 0 && own < key(from[at - 1]); --at) from[at] = from[at - 1];
    from[at] = item;
  }
  if (count <= kRun) return;
  Array<Item> spare(budget, count, from[0]);
  Item* to = spare.data();
  for (size_t run = kRun; run < count; run *= 2) {
    for (size_t first = 0; first < count; first += 2 * run) {
      const size_t middle = std::min(count, first + run);
      const size_t end = std::min(count, middle + run);
      for (size_t at = first, left = first, right = middle; at < end; ++at) {
        if (at % kRun == 0) budget.poll(4 * kRun);
        const bool takes_right =
            left == middle || (right < end && key(from[right]) < key(from[left]));
        to[at] = from[takes_right ? right : left];
        right += takes_right;
        left += !takes_right;
      }
    }
    std::swap(from, to);
  }
  if (from != items.data()) items.assign(from, from + count);
}

}  // namespace generalize
