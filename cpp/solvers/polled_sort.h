// A sort that the host can interrupt.
#pragma once

#include <algorithm>
#include <vector>

#include "solvers/budget.h"

namespace generalize {

// Sorts by `key(item)`, ascending. After an interrupt the items are of no more use.
template <class Item, class Key>
void polled_sort(std::vector<Item>& items, Budget& budget, const Key& key) {
  std::sort(items.begin(), items.end(), [&](const Item& a, const Item& b) {
    budget.poll(4);
    return key(a) < key(b);
  });
}

}  // namespace generalize
