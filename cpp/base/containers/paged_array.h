// An array that grows a page at a time. A vector of millions doubles by copying itself, which takes
// twice the memory, and too long for a call that must answer Ctrl-C.
#pragma once

#include <cstddef>

#include "base/budget.h"
#include "base/containers/array.h"

namespace generalize {

template <class Item>
class PagedArray {
 public:
  // Counts against no limit.
  PagedArray() = default;
  explicit PagedArray(Budget& budget) : lease_(budget) {}

  size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }

  Item& operator[](size_t index) {
    return index < kPage ? first_[index] : rest_[index / kPage - 1][index % kPage];
  }
  const Item& operator[](size_t index) const {
    return index < kPage ? first_[index] : rest_[index / kPage - 1][index % kPage];
  }
  Item& back() { return (*this)[size_ - 1]; }

  void push_back(const Item& item) {
    if (size_ == capacity_) grow();
    (*this)[size_++] = item;
  }
  void pop_back() { --size_; }
  void shrink_to(size_t size) { size_ = size; }
  void clear() { size_ = 0; }

 private:
  static constexpr size_t kPage = size_t{1} << 14;
  static constexpr size_t kFirstBytes = 1024;

  [[gnu::noinline]] void grow() {
    if (capacity_ < kPage) {
      const size_t wanted = capacity_ == 0 ? kFirstBytes / sizeof(Item) : 4 * capacity_;
      const size_t count = wanted < kPage ? wanted : kPage;
      lease_.resize(count * sizeof(Item));
      first_.resize(count);
    } else {
      lease_.resize((capacity_ + kPage) * sizeof(Item));
      rest_.emplace_back(kPage);
    }
    capacity_ = first_.size() + kPage * rest_.size();
  }

  Lease lease_;
  Unleased<Item> first_;
  Unleased<Unleased<Item>> rest_;
  size_t size_ = 0;
  size_t capacity_ = 0;
};

}  // namespace generalize
