// The literals of a goal as one table for each predicate, with hash indexes on the arguments that
// queries know: demand-driven, or just-in-time, multi-argument indexing.
//
// An index only sorts rows into buckets. Unless it is exact, a bucket may hold rows with other
// values too, so whoever takes a row still compares it. All threads may share a FactIndex.
#pragma once

#include <algorithm>
#include <atomic>
#include <memory>
#include <mutex>

#include "algorithms/matching/term_layer.h"
#include "base/containers/array.h"
#include "base/containers/flat_map.h"

namespace generalize {

class FactIndex {
 public:
  // An index is built when it is first asked for, or only once scans have cost as much.
  enum class Use : uint8_t { kOnce, kOften };

  // Where rows begin in cells(), in the order of the goal. A row is the position of its literal in
  // the goal, followed by the arguments.
  using Rows = Span<uint32_t>;

  // The places of a literal that an index covers. Each is an argument's position, then a symbol
  // and a position for each step into it, then kEndOfPlace.
  using Places = Array<uint32_t>;
  static constexpr uint32_t kEndOfPlace = UINT32_MAX;

  struct Predicate {
    uint32_t arity;
    uint32_t count;
    uint32_t first_row;
    uint32_t first_column;
    float log_count;  // base 2
  };
  class Key;
  // Gives the bucket for a hash. The default is Fibonacci hashing, which spreads evenly spaced ids
  // evenly. Where one argument's values lie close together, each has a bucket to itself.
  struct Spread {
    uint64_t factor = 0x9E3779B97F4A7C15ULL;
    uint64_t origin = 0;
    unsigned shift = 0;
    uint64_t last = 0;

    bool is_exact() const { return factor == 1; }
    size_t operator()(uint64_t hash) const {
      return std::min((hash * factor - origin) >> shift, last);
    }
  };
  struct Buckets {
    Spread spread;
    uint32_t exact_place = 0;  // in a row, if the spread is exact
    Array<uint32_t> starts;    // in `rows`, of each bucket and of the one after
    Array<uint32_t> rows;
  };

  FactIndex(const TermStore& store, const Goal& goal, Use use, Budget& budget);
  FactIndex(const FactIndex&) = delete;
  FactIndex& operator=(const FactIndex&) = delete;
  ~FactIndex();

  Use use() const { return use_; }
  size_t size() const { return rows_.size(); }
  const TermId* cells() const { return cells_.data(); }

  // nullptr if no literal has the symbol.
  const Predicate* predicate(Symbol symbol) const {
    const uint32_t* number = numbers_.find(symbol);
    return number != nullptr ? &predicates_[*number] : nullptr;
  }
  Rows all(const Predicate& predicate) const {
    return {rows_.data() + predicate.first_row, predicate.count};
  }
  // What it is worth to know an argument: about the base 2 logarithm of its number of values.
  float information(const Predicate& predicate, uint32_t position) const {
    return information_[predicate.first_column + position];
  }

  // nullptr if an index would not pay, or if the predicate has too many.
  Key* key(const Predicate& predicate, const Places& places) const;
  // `hash` is hash_in() over the values at the key's places, starting from 0.
  inline Rows candidates(Key& key, uint64_t hash, Budget& budget) const;
  // For many probes. It builds the index, due or not.
  const Buckets& buckets(Key& key, Budget& budget) const;

 private:
  void measure(const Predicate& predicate, Array<uint8_t>& seen, Budget& budget);
  uint32_t bucket_of(uint32_t row, const Places& places, const Spread& spread) const;
  Spread choose_spread(const Key& key, Budget& budget) const;
  const Buckets* build_if_due(Key& key, Budget& budget) const;

  const TermStore& store_;
  const Use use_;
  Numbering numbers_;  // of the predicates, by symbol
  Array<Predicate> predicates_;
  Array<TermId> cells_;
  Array<uint32_t> rows_;
  Array<float> information_;

  mutable std::mutex mutex_;
  mutable Array<Array<std::unique_ptr<Key>>> keys_;  // by predicate
};

class FactIndex::Key {
 public:
  Key(const Predicate& predicate, Places places)
      : predicate_(predicate), places_(std::move(places)) {}

 private:
  friend class FactIndex;

  const Predicate& predicate_;
  const Places places_;
  std::atomic<uint32_t> scans_{0};
  std::atomic<const Buckets*> published_{nullptr};
  std::unique_ptr<Buckets> buckets_;
};

FactIndex::Rows FactIndex::candidates(Key& key, uint64_t hash, Budget& budget) const {
  const Buckets* buckets = key.published_.load(std::memory_order_acquire);
  if (buckets == nullptr) buckets = build_if_due(key, budget);
  if (buckets == nullptr) return all(key.predicate_);
  const uint32_t* start = &buckets->starts[buckets->spread(hash)];
  return {buckets->rows.data() + start[0], start[1] - start[0]};
}

}  // namespace generalize
