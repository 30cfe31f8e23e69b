// A hash map from 64-bit keys to small values.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "base/containers/probe_table.h"

namespace generalize {

constexpr uint64_t pair_key(uint32_t first, uint32_t second) {
  return (uint64_t{first} << 32) | second;
}
constexpr uint32_t first_of(uint64_t key) { return static_cast<uint32_t>(key >> 32); }
constexpr uint32_t second_of(uint64_t key) { return static_cast<uint32_t>(key); }

// Pointers into the map last until the next insertion.
template <class Value>
class FlatMap {
 public:
  // Counts against no limit.
  FlatMap() = default;
  explicit FlatMap(Budget& budget) : table_(budget) {}

  size_t size() const { return table_.size(); }
  size_t bytes() const { return table_.bytes(); }

  const Value* find(uint64_t key) const {
    const Slot* found = table_.find(mix(key), [key](const Slot& slot) { return slot.key == key; });
    return found != nullptr ? &found->value : nullptr;
  }
  bool contains(uint64_t key) const { return find(key) != nullptr; }

  // Adds the key unless it is there. Returns its value, and whether it is new.
  std::pair<Value*, bool> insert(uint64_t key, Value value) {
    const auto [found, is_new] = table_.insert(
        mix(key), [key](const Slot& slot) { return slot.key == key; },
        [&] {
          return Slot{key, table_.epoch(), value};
        });
    return {&found->value, is_new};
  }
  Value& operator[](uint64_t key) { return *insert(key, Value{}).first; }

  // Cheap, so that one map can serve many small jobs.
  void clear() { table_.clear(); }

 private:
  struct Slot {
    uint64_t key;
    uint32_t epoch;
    Value value;

    uint32_t hash() const { return mix(key); }
    bool is_used(uint32_t current) const { return epoch == current; }
  };

  ProbeTable<Slot> table_;
};

// Gives keys the numbers 0, 1, 2... in order of first sight.
class Numbering {
 public:
  Numbering() = default;
  explicit Numbering(Budget& budget) : numbers_(budget) {}

  uint32_t operator()(uint64_t key) { return *numbers_.insert(key, size()).first; }
  const uint32_t* find(uint64_t key) const { return numbers_.find(key); }
  uint32_t size() const { return static_cast<uint32_t>(numbers_.size()); }
  void clear() { numbers_.clear(); }

 private:
  FlatMap<uint32_t> numbers_;
};

}  // namespace generalize
