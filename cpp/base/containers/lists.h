// Many short lists without an allocation for each.
#pragma once

#include <cstddef>
#include <cstdint>

#include "base/containers/array.h"

namespace generalize {

template <class Item>
class Span {
 public:
  Span(const Item* first, size_t count) : first_(first), count_(count) {}
  Span(const Array<Item>& items) : Span(items.data(), items.size()) {}
  const Item* begin() const { return first_; }
  const Item* end() const { return first_ + count_; }
  size_t size() const { return count_; }
  bool empty() const { return count_ == 0; }
  const Item& operator[](size_t index) const { return first_[index]; }

 private:
  const Item* first_;
  size_t count_;
};

// Numbered lists, stored end to end.
template <class Item>
class Lists {
 public:
  // Counts against no limit.
  Lists() : starts_(Unleased<uint32_t>()), items_(Unleased<Item>()) { starts_.push_back(0); }
  explicit Lists(Budget& budget) : Lists(budget, 0) { starts_.push_back(0); }

  // `each(add)` must call add(list, item) for all items, and is run twice.
  template <class Each>
  static Lists gather(size_t count, Budget& budget, Each&& each) {
    Lists lists(budget, count + 2);
    Array<uint32_t>& starts = lists.starts_;
    each([&](size_t list, const Item&) { ++starts[list + 2]; });
    for (size_t i = 2; i < starts.size(); ++i) starts[i] += starts[i - 1];
    lists.items_.resize(starts.back());
    each([&](size_t list, const Item& item) { lists.items_[starts[list + 1]++] = item; });
    starts.pop_back();
    return lists;
  }

  // Builds the lists in turn: add() appends to the one that close() will end.
  void add(const Item& item) { items_.push_back(item); }
  void close() { starts_.push_back(static_cast<uint32_t>(items_.size())); }
  void clear() {
    items_.clear();
    starts_.resize(1);
  }

  uint32_t size() const { return static_cast<uint32_t>(starts_.size() - 1); }
  size_t item_count() const { return items_.size(); }
  uint32_t start(size_t list) const { return starts_[list]; }
  Span<Item> operator[](size_t list) const {
    return {items_.data() + starts_[list], starts_[list + 1] - starts_[list]};
  }

 private:
  Lists(Budget& budget, size_t starts) : starts_(budget, starts), items_(budget) {}

  Array<uint32_t> starts_;
  Array<Item> items_;
};

}  // namespace generalize
