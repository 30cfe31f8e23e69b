// Open addressing, for FlatMap and TermStore. A large table is split into shards that grow one by
// one, so that no insertion takes long enough to delay Ctrl-C.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "base/budget.h"
#include "base/containers/array.h"

namespace generalize {

constexpr uint32_t mix(uint64_t key) {
  key *= 0x9E3779B97F4A7C15ULL;
  key ^= key >> 32;
  return static_cast<uint32_t>((key * 0xD6E8FEB86659FD93ULL) >> 32);
}

// A Slot has hash(), and is_used(epoch), which is false for a default one.
template <class Slot>
class ProbeTable {
 public:
  ProbeTable() = default;
  explicit ProbeTable(Budget& budget) : lease_(budget) {}

  size_t size() const { return size_; }
  size_t bytes() const { return capacity_ * sizeof(Slot); }
  uint32_t epoch() const { return epoch_; }

  template <class Matches>
  const Slot* find(uint32_t hash, const Matches& matches) const {
    if (size_ == 0) return nullptr;
    const Shard& shard = shards_.empty() ? whole_ : shards_[hash >> kShardShift];
    const Slot& slot = shard.slots[probe(shard, hash, matches)];
    return slot.is_used(epoch_) ? &slot : nullptr;
  }

  // The slot that matches, or else one filled from `make()`, and whether it is new.
  template <class Matches, class Make>
  std::pair<Slot*, bool> insert(uint32_t hash, const Matches& matches, const Make& make) {
    if (is_crowded(shard_of(hash))) grow(shard_of(hash));
    Shard& shard = shard_of(hash);
    Slot& slot = shard.slots[probe(shard, hash, matches)];
    if (slot.is_used(epoch_)) return {&slot, false};
    slot = make();
    ++shard.count;
    ++size_;
    return {&slot, true};
  }

  // For slots that hold their epoch. It takes constant time unless the table is large.
  void clear() {
    size_ = whole_.count = 0;
    if (++epoch_ != 0 && shards_.empty()) return;
    whole_ = {};
    shards_.clear();
    set_capacity(0);
    epoch_ = 1;
  }

 private:
  static constexpr size_t kFirstSlots = 64;
  static constexpr size_t kSplitAtSlots = size_t{1} << 16;
  static constexpr unsigned kShardShift = 24;
  static constexpr size_t kShards = size_t{1} << (32 - kShardShift);

  struct Shard {
    Unleased<Slot> slots;
    size_t count = 0;
  };

  Shard& shard_of(uint32_t hash) { return shards_.empty() ? whole_ : shards_[hash >> kShardShift]; }
  static bool is_crowded(const Shard& shard) { return 8 * shard.count >= 5 * shard.slots.size(); }

  template <class Matches>
  size_t probe(const Shard& shard, uint32_t hash, const Matches& matches) const {
    const size_t mask = shard.slots.size() - 1;
    size_t at = hash & mask;
    while (shard.slots[at].is_used(epoch_) && !matches(shard.slots[at])) at = (at + 1) & mask;
    return at;
  }

  void place(Shard& shard, const Slot& slot) const {
    shard.slots[probe(shard, slot.hash(), [](const Slot&) { return false; })] = slot;
    ++shard.count;
  }

  void set_capacity(size_t slots) {
    lease_.resize(slots * sizeof(Slot));
    capacity_ = slots;
  }

  [[gnu::noinline]] void grow(Shard& shard) {
    if (&shard == &whole_ && shard.slots.size() >= kSplitAtSlots) {
      split();
    } else {
      enlarge(shard);
    }
  }

  void enlarge(Shard& shard) {
    const size_t size = shard.slots.size();
    const size_t larger = size == 0 ? kFirstSlots : (size < 1024 ? 4 : 2) * size;
    set_capacity(capacity_ + larger - size);
    Shard grown{Unleased<Slot>(larger)};
    for (const Slot& slot : shard.slots) {
      if (slot.is_used(epoch_)) place(grown, slot);
    }
    shard = std::move(grown);
  }

  void split() {
    set_capacity(2 * kSplitAtSlots);
    shards_ = Unleased<Shard>(kShards, {Unleased<Slot>(2 * kSplitAtSlots / kShards)});
    const Shard old = std::exchange(whole_, {});
    for (const Slot& slot : old.slots) {
      if (!slot.is_used(epoch_)) continue;
      Shard& shard = shards_[slot.hash() >> kShardShift];
      if (is_crowded(shard)) enlarge(shard);
      place(shard, slot);
    }
  }

  Lease lease_;
  Shard whole_;
  Unleased<Shard> shards_;
  size_t size_ = 0;
  size_t capacity_ = 0;
  uint32_t epoch_ = 1;
};

}  // namespace generalize
