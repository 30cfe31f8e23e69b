// A vector that leases what it allocates, and that the host can interrupt while it grows.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <type_traits>
#include <vector>

#include "base/budget.h"
#include "base/polled.h"

namespace generalize {

// Only the thread of its Budget may make it larger. Memory that the items own is not counted.
template <class Item>
class Array {
  static_assert(!std::is_same_v<Item, bool>, "use uint8_t, or the words of base/bits.h");

 public:
  using value_type = Item;

  // Counts against no limit, and does not poll.
  Array() = default;
  explicit Array(Budget& budget) : budget_(&budget), lease_(budget) {}
  Array(Budget& budget, size_t count, const Item& value = {}) : Array(budget) {
    resize(count, value);
  }

  size_t size() const { return items_.size(); }
  bool empty() const { return items_.empty(); }
  Item& operator[](size_t index) {
    assert(index < size());
    return items_[index];
  }
  const Item& operator[](size_t index) const {
    assert(index < size());
    return items_[index];
  }
  Item& back() { return (*this)[size() - 1]; }
  const Item& back() const { return (*this)[size() - 1]; }
  Item* data() { return items_.data(); }
  const Item* data() const { return items_.data(); }
  Item* begin() { return data(); }
  Item* end() { return data() + size(); }
  const Item* begin() const { return data(); }
  const Item* end() const { return data() + size(); }

  void push_back(Item item) {
    if (size() == items_.capacity()) reserve(std::max(kFirstItems, 2 * size()));
    items_.push_back(std::move(item));
  }
  void pop_back() { items_.pop_back(); }
  void clear() { items_.clear(); }
  void assign(size_t count, const Item& value) {
    clear();
    resize(count, value);
  }
  void resize(size_t count, const Item& value = {}) {
    if (count > items_.capacity()) reserve(std::max(count, 2 * size()));
    do {
      poll(count - std::min(count, size()));
      items_.resize(std::min(count, size() + kItemsBetweenPolls), value);
    } while (size() < count);
  }
  [[gnu::noinline]] void reserve(size_t count) {
    if (count <= items_.capacity()) return;
    lease_.resize(bytes_for(count, sizeof(Item)));
    std::vector<Item> larger;
    larger.reserve(count);
    while (larger.size() < size()) {
      const size_t moved = std::min(kItemsBetweenPolls, size() - larger.size());
      poll(moved);
      const auto first = std::make_move_iterator(begin() + larger.size());
      larger.insert(larger.end(), first, first + moved);
    }
    items_.swap(larger);
  }

  // Gives the items to a result that outlives the budget.
  std::vector<Item> release() && { return std::move(items_); }

 private:
  static constexpr size_t kFirstItems = 8;

  void poll(size_t items) {
    if (budget_ != nullptr) budget_->poll(std::min(items, kItemsBetweenPolls));
  }

  Budget* budget_ = nullptr;
  Lease lease_;
  std::vector<Item> items_;
};

}  // namespace generalize
