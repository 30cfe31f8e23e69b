// A hash map from 64-bit keys to small values, in one array.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace generalize {

constexpr uint64_t pair_key(uint32_t first, uint32_t second) {
  return (uint64_t{first} << 32) | second;
}
constexpr uint32_t first_of(uint64_t key) { return static_cast<uint32_t>(key >> 32); }
constexpr uint32_t second_of(uint64_t key) { return static_cast<uint32_t>(key); }

constexpr uint64_t mix(uint64_t key) {
  key *= 0x9E3779B97F4A7C15ULL;
  key ^= key >> 32;
  return (key * 0xD6E8FEB86659FD93ULL) >> 32;
}

// Pointers into the map last until the next insertion.
template <class Value>
class FlatMap {
 public:
  size_t size() const { return size_; }
  size_t bytes() const { return slots_.size() * sizeof(Slot); }

  const Value* find(uint64_t key) const {
    if (size_ == 0) return nullptr;
    const Slot& slot = slots_[position(key)];
    return slot.epoch == epoch_ ? &slot.value : nullptr;
  }
  bool contains(uint64_t key) const { return find(key) != nullptr; }

  // Adds the key unless it is there. Returns its value, and whether it is new.
  std::pair<Value*, bool> insert(uint64_t key, Value value) {
    if (2 * size_ >= slots_.size()) grow();
    Slot& slot = slots_[position(key)];
    if (slot.epoch == epoch_) return {&slot.value, false};
    slot = {key, epoch_, value};
    ++size_;
    return {&slot.value, true};
  }
  Value& operator[](uint64_t key) { return *insert(key, Value{}).first; }

  // Takes constant time, so that one map can serve many small jobs.
  void clear() {
    size_ = 0;
    if (++epoch_ == 0) *this = FlatMap();
  }

 private:
  struct Slot {
    uint64_t key;
    uint32_t epoch;
    Value value;
  };

  size_t position(uint64_t key) const {
    const size_t mask = slots_.size() - 1;
    size_t at = mix(key) & mask;
    while (slots_[at].epoch == epoch_ && slots_[at].key != key) at = (at + 1) & mask;
    return at;
  }

  void grow() {
    std::vector<Slot> old(slots_.empty() ? 64 : 2 * slots_.size());
    old.swap(slots_);
    for (const Slot& slot : old) {
      if (slot.epoch == epoch_) slots_[position(slot.key)] = slot;
    }
  }

  std::vector<Slot> slots_;
  size_t size_ = 0;
  uint32_t epoch_ = 1;
};

// Gives keys the numbers 0, 1, 2... in order of first sight.
class Numbering {
 public:
  uint32_t operator()(uint64_t key) { return *numbers_.insert(key, size()).first; }
  const uint32_t* find(uint64_t key) const { return numbers_.find(key); }
  uint32_t size() const { return static_cast<uint32_t>(numbers_.size()); }
  void clear() { numbers_.clear(); }

 private:
  FlatMap<uint32_t> numbers_;
};

}  // namespace generalize
