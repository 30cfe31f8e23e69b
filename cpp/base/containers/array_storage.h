// The memory of an Array: all that does not depend on the type of its items, and so is compiled
// once.
#pragma once

#include <cstddef>

#include "base/budget.h"

namespace generalize {

class ArrayStorage {
 public:
  ArrayStorage(const ArrayStorage&) = delete;
  ArrayStorage& operator=(const ArrayStorage&) = delete;

 protected:
  // Moves the items from `first` to `last`, and ends the old ones. Null where bytes can be copied.
  using Mover = void (*)(void* first, void* last, void* to) noexcept;

  ArrayStorage() = default;
  explicit ArrayStorage(Budget& budget) : budget_(&budget) {}
  ArrayStorage(ArrayStorage&& other) noexcept
      : begin_(other.begin_), end_(other.end_), limit_(other.limit_), budget_(other.budget_) {
    other.begin_ = other.end_ = other.limit_ = nullptr;
  }
  ~ArrayStorage() {
    if (begin_ != nullptr) free_block(begin_);
  }

  void reserve_items(size_t count, size_t item_bytes, Mover mover);
  // Makes room for `count` more items. It at least doubles, so that appending takes linear time.
  void grow_by(size_t count, size_t item_bytes, Mover mover);
  void resize_bytes(size_t count, size_t item_bytes, const void* value, bool has_padding);
  // For an empty array that is to be a copy. Neither polls, since any thread may copy.
  void make_room_as(const ArrayStorage& other);
  void copy_bytes(const ArrayStorage& other);
  void swap_storage(ArrayStorage& other) noexcept;
  void leave_budget() noexcept;

  void* begin_ = nullptr;
  void* end_ = nullptr;
  void* limit_ = nullptr;

 private:
  static void free_block(void* items) noexcept;
  size_t used_bytes() const;
  size_t block_bytes() const;
  void poll(size_t bytes);

  Budget* budget_ = nullptr;
};

}  // namespace generalize
