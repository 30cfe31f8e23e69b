// The facts: the literals of a goal, stored as rows and grouped by predicate. A hash index is built
// for each combination of arguments that some query knows, which is called demand-driven, or
// just-in-time, multi-argument indexing.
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
  // Facts that serve one call are scanned until that has cost as much as an index would. Facts that
  // are used often get an index at the first request, and a roomier one.
  enum class Use : uint8_t { kOnce, kOften };

  // Each number says where a row begins in cells(), and they are in the order of the goal. A row is
  // the position of its literal in the goal, followed by the arguments.
  using Rows = Span<uint32_t>;

  // The places of a literal that an index covers. A place is a path to a subterm: the number of an
  // argument, then a symbol and the number of an argument for each level below, then kEndOfPlace.
  // In p(A,f(B,C)), the place of C is 1, f, 1, kEndOfPlace.
  using Places = Unleased<uint32_t>;
  static constexpr uint32_t kEndOfPlace = UINT32_MAX;

  struct Predicate {
    uint32_t arity;
    uint32_t count;         // It has so many rows.
    uint32_t first_row;     // They begin here in rows_.
    uint32_t first_column;  // Its arguments begin here in information_.
    float log_count;        // This is the logarithm of `count` to base 2.
  };
  // A key is a predicate with some of its places. It owns the index on them, once that is built.
  class Key;
  // Maps a hash to a bucket. The default is Fibonacci hashing, which spreads evenly spaced ids
  // evenly. If a key is one argument whose values lie close together, the spread is exact: it
  // subtracts the lowest, so each value has a bucket to itself.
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
    // If the spread is exact, all rows of a bucket agree in the cell at this offset.
    uint32_t exact_offset = 0;
    // Bucket b is rows[starts[b]] up to rows[starts[b + 1]].
    Unleased<uint32_t> starts;
    Unleased<uint32_t> rows;
  };

  FactIndex(const TermStore& store, const Goal& goal, Use use, Budget& budget);
  FactIndex(const FactIndex&) = delete;
  FactIndex& operator=(const FactIndex&) = delete;
  ~FactIndex();

  Use use() const { return use_; }
  size_t size() const { return rows_.size(); }
  const TermId* cells() const { return cells_.data(); }

  // Gives nullptr if no fact has the symbol.
  const Predicate* predicate(Symbol symbol) const {
    const uint32_t* number = numbers_.find(symbol);
    return number != nullptr ? &predicates_[*number] : nullptr;
  }
  Rows all(const Predicate& predicate) const {
    return {rows_.data() + predicate.first_row, predicate.count};
  }
  // The bits of information in an argument: about the logarithm to base 2 of its number of values.
  float information(const Predicate& predicate, uint32_t argument) const {
    return information_[predicate.first_column + argument];
  }

  // Gives nullptr if an index would not pay, or if the predicate has too many keys already.
  Key* key(const Predicate& predicate, const Places& places) const;
  // Gives rows among which are all that have certain values at the key's places. `hash` is
  // hash_in() over those values, starting from 0.
  inline Rows candidates(Key& key, uint64_t hash, Budget& budget) const;
  // Gives the whole index, for a caller that will ask many times. It is built now if need be.
  const Buckets& buckets(Key& key, Budget& budget) const;

 private:
  void measure(const Predicate& predicate, Array<uint8_t>& seen, Budget& budget);
  uint32_t bucket_of(uint32_t row, const Places& places, const Spread& spread) const;
  Spread choose_spread(const Key& key, Budget& budget) const;
  const Buckets* build_if_due(Key& key, Budget& budget) const;

  const TermStore& store_;
  const Use use_;
  Numbering numbers_;  // It numbers the predicates by their symbols.
  Unleased<Predicate> predicates_;
  Unleased<TermId> cells_;
  Unleased<uint32_t> rows_;
  Unleased<float> information_;

  // The mutex guards the list of keys that each predicate has, and the ownership of their buckets.
  mutable std::mutex mutex_;
  mutable Unleased<Unleased<std::unique_ptr<Key>>> keys_;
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
  // Readers take the buckets from here, without the lock.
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
