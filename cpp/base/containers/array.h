// The core's one growing array. It leases what it allocates, and the host can interrupt it while it
// grows. Otherwise it is used as std::vector is, whose many templates would take most of the time
// that the pack needs to compile.
#pragma once

#include <cassert>
#include <cstddef>
#include <initializer_list>
#include <iterator>
#include <new>
#include <type_traits>
#include <utility>

#include "base/budget.h"
#include "base/containers/array_storage.h"

namespace generalize {

template <class Iterator>
using IfIterator = std::enable_if_t<!std::is_integral_v<Iterator>>;

template <class Item>
class Unleased;

// Only the thread of its Budget may make it larger. The Budget, or the lack of one, goes with the
// items when they are copied, moved or assigned. Memory that the items own is not counted.
template <class Item>
class Array : ArrayStorage {
 public:
  using value_type = Item;
  using size_type = size_t;
  using reference = Item&;
  using const_reference = const Item&;
  using iterator = Item*;
  using const_iterator = const Item*;

  // Each delegates, so that the destructor ends the first items if a later one throws.
  explicit Array(Budget& budget) : ArrayStorage(budget) {}
  Array(Budget& budget, size_t count) : Array(budget) { resize(count); }
  Array(Budget& budget, size_t count, const Item& value) : Array(budget) { resize(count, value); }

  Array(const Array& other) : Array(NoBudget{}) { *this = other; }
  Array(Array&&) noexcept = default;
  Array& operator=(const Array& other) {
    if (this == &other) return *this;
    clear();
    if constexpr (is_plain()) {
      copy_bytes(other);
    } else {
      make_room_as(other);
      for (const Item& item : other) put(item);
    }
    return *this;
  }
  Array& operator=(Array&& other) noexcept {
    Array taken(std::move(other));
    swap(taken);
    return *this;
  }
  ~Array() { clear(); }

  size_t size() const { return static_cast<size_t>(end() - begin()); }
  size_t capacity() const { return static_cast<size_t>(static_cast<Item*>(limit_) - begin()); }
  bool empty() const { return begin_ == end_; }
  Item& operator[](size_t index) {
    assert(index < size());
    return begin()[index];
  }
  const Item& operator[](size_t index) const {
    assert(index < size());
    return begin()[index];
  }
  const Item& front() const { return (*this)[0]; }
  Item& back() {
    assert(!empty());
    return end()[-1];
  }
  const Item& back() const {
    assert(!empty());
    return end()[-1];
  }
  Item* data() { return begin(); }
  const Item* data() const { return begin(); }
  Item* begin() { return static_cast<Item*>(begin_); }
  Item* end() { return static_cast<Item*>(end_); }
  const Item* begin() const { return static_cast<const Item*>(begin_); }
  const Item* end() const { return static_cast<const Item*>(end_); }
  auto rbegin() { return std::make_reverse_iterator(end()); }
  auto rend() { return std::make_reverse_iterator(begin()); }
  auto rbegin() const { return std::make_reverse_iterator(end()); }
  auto rend() const { return std::make_reverse_iterator(begin()); }

  void push_back(Item item) {
    if (end_ == limit_) grow_by(1, item_bytes(), mover());
    put(std::move(item));
  }
  // The arguments may not refer to an item of this array. Nor may the range of append().
  template <class... Arguments>
  Item& emplace_back(Arguments&&... arguments) {
    if (end_ == limit_) grow_by(1, item_bytes(), mover());
    put(std::forward<Arguments>(arguments)...);
    return back();
  }
  template <class Iterator>
  void append(Iterator first, Iterator last) {
    make_room(static_cast<size_t>(last - first));
    Item* at = end();
    for (; first != last; ++first) {
      new (at) Item(*first);
      ++at;
      if constexpr (!is_plain()) end_ = at;
    }
    end_ = at;
  }
  void append(std::initializer_list<Item> items) { append(items.begin(), items.end()); }
  void insert(const Item* before, Item item) {
    const auto index = static_cast<size_t>(before - begin());
    push_back(std::move(item));
    for (Item* at = end() - 1; at != begin() + index; --at) std::swap(at[0], at[-1]);
  }

  void pop_back() {
    assert(!empty());
    cut_at(end() - 1);
  }
  void clear() { cut_at(begin()); }
  void erase(Item* first, Item* last) {
    if (first == last) return;
    while (last != end()) *first++ = std::move(*last++);
    cut_at(first);
  }
  void erase(Item* item) { erase(item, item + 1); }

  void assign(size_t count, Item value) {
    clear();
    resize(count, std::move(value));
  }
  template <class Iterator, class = IfIterator<Iterator>>
  void assign(Iterator first, Iterator last) {
    clear();
    append(first, last);
  }
  void resize(size_t count) {
    if constexpr (is_plain()) {
      resize(count, Item{});
    } else {
      if (count <= size()) return cut_at(begin() + count);
      make_room(count - size());
      while (size() < count) put();
    }
  }
  void resize(size_t count, Item value) {
    if constexpr (is_plain()) {
      constexpr bool kHasPadding =
          !std::is_scalar_v<Item> && !std::has_unique_object_representations_v<Item>;
      resize_bytes(count, item_bytes(), &value, kHasPadding);
    } else {
      if (count <= size()) return cut_at(begin() + count);
      make_room(count - size());
      while (size() < count) put(value);
    }
  }
  void reserve(size_t count) { reserve_items(count, item_bytes(), mover()); }
  void swap(Array& other) noexcept { swap_storage(other); }

  // Gives the items to a result that outlives the budget.
  Unleased<Item> release() && {
    leave_budget();
    return std::move(*this);
  }

  friend bool operator==(const Array& a, const Array& b) {
    if (a.size() != b.size()) return false;
    for (size_t i = 0; i < a.size(); ++i) {
      if (!(a[i] == b[i])) return false;
    }
    return true;
  }
  friend bool operator!=(const Array& a, const Array& b) { return !(a == b); }
  // Lexicographic.
  friend bool operator<(const Array& a, const Array& b) {
    for (size_t i = 0; i < a.size() && i < b.size(); ++i) {
      if (a[i] < b[i]) return true;
      if (b[i] < a[i]) return false;
    }
    return a.size() < b.size();
  }

 protected:
  // Not a default constructor, which would make `unleased = {}` ambiguous.
  struct NoBudget {};
  explicit Array(NoBudget /*tag*/) noexcept {}

 private:
  // NOLINTNEXTLINE(bugprone-sizeof-expression): an item may well be a pointer
  static constexpr size_t item_bytes() { return sizeof(Item); }
  // Whether an item is no more than its bytes. A function, since Item may not be complete yet.
  static constexpr bool is_plain() {
    return std::is_trivially_copy_constructible_v<Item> && std::is_trivially_destructible_v<Item>;
  }
  static constexpr Mover mover() {
    static_assert(alignof(Item) <= alignof(std::max_align_t));
    if constexpr (is_plain()) {
      return nullptr;
    } else {
      return &move_items;
    }
  }
  static void move_items(void* first, void* last, void* to) noexcept {
    auto* target = static_cast<Item*>(to);
    for (auto* item = static_cast<Item*>(first); item != last; ++item) {
      new (target++) Item(std::move(*item));
      item->~Item();  // NOLINT(clang-analyzer-cplusplus.Move)
    }
  }

  void make_room(size_t count) {
    if (count > capacity() - size()) grow_by(count, item_bytes(), mover());
  }
  template <class... Arguments>
  void put(Arguments&&... arguments) {
    Item* const at = end();
    new (at) Item(std::forward<Arguments>(arguments)...);
    end_ = at + 1;
  }
  void cut_at(Item* first) {
    if constexpr (!std::is_trivially_destructible_v<Item>) {
      for (Item* item = first; item != end(); ++item) item->~Item();
    }
    end_ = first;
  }
};

// An Array that is made without a Budget, so that it counts against no limit and does not poll. It
// is for what is at most linear in the input, is counted by a Lease, or outlives the call. If it is
// given the items of an array that has a Budget, it has that Budget from then on.
template <class Item>
class Unleased : public Array<Item> {
 public:
  Unleased() noexcept : Array<Item>(typename Array<Item>::NoBudget{}) {}
  explicit Unleased(size_t count) : Unleased() { this->resize(count); }
  Unleased(size_t count, const Item& value) : Unleased() { this->resize(count, value); }
  Unleased(std::initializer_list<Item> items) : Unleased() {
    this->append(items.begin(), items.end());
  }
  template <class Iterator, class = IfIterator<Iterator>>
  Unleased(Iterator first, Iterator last) : Unleased() {
    this->append(first, last);
  }

  Unleased(Array<Item>&& other) noexcept : Array<Item>(std::move(other)) {}
  // Explicit, or passing an Array as a `const Unleased&` would copy it unseen.
  explicit Unleased(const Array<Item>& other) : Array<Item>(other) {}
  Unleased& operator=(Array<Item>&& other) noexcept {
    Array<Item>::operator=(std::move(other));
    return *this;
  }
  Unleased& operator=(const Array<Item>& other) {
    Array<Item>::operator=(other);
    return *this;
  }
};

}  // namespace generalize
