#include "algorithms/matching/fact_index.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <stdexcept>

#include "base/containers/polled.h"

namespace generalize {
namespace {

// Building an index costs about as much as this many scans.
constexpr uint32_t kScansBeforeKey = 8;
// Comparing so few rows is quicker than hashing a key.
constexpr uint32_t kRowsToScan = 3;
// This bounds the memory of a predicate that is asked in ever new ways.
constexpr size_t kMostKeysPerPredicate = 64;
// With many buckets, a value that no row has mostly finds an empty one, and no row is compared.
// That pays as long as the buckets fit in the cache.
constexpr size_t kSparseBucketsPerRow = 8;
constexpr size_t kMostSparseBuckets = 16383;
// An exact index has a bucket for each id in a range. These bound how many may be wasted.
constexpr size_t kExactBucketsPerRow = 32;
constexpr size_t kMostExactBuckets = 32768;

uint32_t mask_for(size_t count) {
  uint32_t mask = 15;
  while (mask < count) mask = 2 * mask + 1;
  return mask;
}

}  // namespace

FactIndex::FactIndex(const TermStore& store, const Goal& goal, Use use, Budget& budget)
    : store_(store), use_(use) {
  Unleased<uint32_t> owners;  // This has the number of each literal's predicate.
  owners.reserve(goal.size());
  size_t cell_count = 0;
  polled_loop(goal.size(), budget, [&](size_t i) {
    const bool is_as_last = i > 0 && store.same_functor(goal[i], goal[i - 1]);
    owners.push_back(is_as_last ? owners.back() : numbers_(store.symbol(goal[i])));
    if (owners[i] == predicates_.size()) predicates_.push_back({store.arity(goal[i]), 0, 0, 0, 0});
    ++predicates_[owners[i]].count;
    cell_count += 1 + size_t{predicates_[owners[i]].arity};
  });
  if (cell_count > UINT32_MAX) throw std::length_error("too many arguments");
  // The index may outlive the budget, so its tables keep no lease.
  cells_ = Array<TermId>(budget, cell_count).release();
  rows_.reserve(goal.size());
  uint32_t next_cell = 0;
  for (Predicate& predicate : predicates_) {
    predicate.first_row = static_cast<uint32_t>(rows_.size());
    polled_loop(std::exchange(predicate.count, 0), budget, [&](size_t) {
      rows_.push_back(next_cell);
      next_cell += 1 + predicate.arity;
    });
  }
  polled_loop(goal.size(), budget, [&](size_t i) {
    Predicate& predicate = predicates_[owners[i]];
    TermId* row = &cells_[rows_[predicate.first_row + predicate.count++]];
    row[0] = static_cast<TermId>(i);
    for (uint32_t k = 0; k < predicate.arity; ++k) row[1 + k] = store.arg(goal[i], k);
  });
  Unleased<uint8_t> seen;
  for (Predicate& predicate : predicates_) {
    predicate.first_column = static_cast<uint32_t>(information_.size());
    predicate.log_count = std::log2(static_cast<float>(predicate.count));
    measure(predicate, seen, budget);
  }
}

FactIndex::~FactIndex() = default;

// Estimates the number of values of each argument, by counting their distinct low bits. Ids are
// handed out in order of first sight, so those tell most values apart.
void FactIndex::measure(const Predicate& predicate, Array<uint8_t>& seen, Budget& budget) {
  const uint32_t mask = mask_for(2 * size_t{predicate.count});
  const Rows rows = all(predicate);
  for (uint32_t argument = 0; argument < predicate.arity; ++argument) {
    seen.assign(size_t{mask} + 1, 0);
    uint32_t values = 0;
    polled_loop(rows.size(), budget, [&](size_t i) {
      const TermId value = cells_[rows[i] + 1 + argument];
      values += 1 - std::exchange(seen[(value ^ (value >> 7)) & mask], 1);
    });
    information_.push_back(std::log2(static_cast<float>(values)));
  }
}

FactIndex::Key* FactIndex::key(const Predicate& predicate, const Places& places) const {
  if (places.empty() || predicate.count <= kRowsToScan) return nullptr;
  const std::lock_guard<std::mutex> lock(mutex_);
  keys_.resize(predicates_.size());
  auto& keys = keys_[&predicate - predicates_.data()];
  for (const auto& key : keys) {
    if (key->places_ == places) return key.get();
  }
  // A key on one whole argument is never refused, since there are only as many as the arity.
  if (keys.size() >= kMostKeysPerPredicate && places.size() > 2) return nullptr;
  return keys.emplace_back(std::make_unique<Key>(predicate, places)).get();
}

// A row with another symbol on the path to a place goes to an extra bucket, which nobody asks for.
uint32_t FactIndex::bucket_of(uint32_t row, const Places& places, const Spread& spread) const {
  uint64_t hash = 0;
  for (size_t at = 0; at < places.size(); ++at) {
    TermId term = cells_[row + 1 + places[at++]];
    for (; places[at] != kEndOfPlace; at += 2) {
      if (store_.symbol(term) != places[at]) return static_cast<uint32_t>(spread.last + 1);
      term = store_.arg(term, places[at + 1]);
    }
    hash = hash_in(hash, term);
  }
  return static_cast<uint32_t>(spread(hash));
}

FactIndex::Spread FactIndex::choose_spread(const Key& key, Budget& budget) const {
  const Rows rows = all(key.predicate_);
  if (use_ == Use::kOften && key.places_.size() == 2) {
    TermId lowest = kNoTerm;
    TermId highest = 0;
    polled_loop(rows.size(), budget, [&](size_t i) {
      const TermId value = cells_[rows[i] + 1 + key.places_[0]];
      lowest = std::min(lowest, value);
      highest = std::max(highest, value);
    });
    // One more bucket stays empty, and all values outside the range are sent to it.
    const size_t span = size_t{highest} - lowest + 1;
    if (span <=
        std::max(rows.size(), std::min(kExactBucketsPerRow * rows.size(), kMostExactBuckets)))
      return {1, hash_in(0, lowest), 0, span};
  }
  const size_t sparse = use_ == Use::kOften ? kSparseBucketsPerRow * rows.size() : 0;
  Spread spread;
  spread.last = mask_for(std::max(rows.size(), std::min(sparse, kMostSparseBuckets)));
  spread.shift = __builtin_clzll(spread.last);
  return spread;
}

const FactIndex::Buckets* FactIndex::build_if_due(Key& key, Budget& budget) const {
  if (use_ == Use::kOnce && key.scans_++ < kScansBeforeKey) return nullptr;
  return &buckets(key, budget);
}

// This is a counting sort of the rows. No lock is held while it polls, because a signal handler may
// query the same facts. So two threads may both build the index, and the first to finish wins.
const FactIndex::Buckets& FactIndex::buckets(Key& key, Budget& budget) const {
  if (const Buckets* known = key.published_.load(std::memory_order_acquire)) return *known;
  const Rows rows = all(key.predicate_);
  auto built = std::make_unique<Buckets>();
  const Spread spread = built->spread = choose_spread(key, budget);
  if (spread.is_exact()) built->exact_offset = 1 + key.places_[0];
  Array<uint32_t>& starts = built->starts = Array<uint32_t>(budget, spread.last + 4).release();
  built->rows = Array<uint32_t>(budget, rows.size()).release();
  const auto bucket = [&](size_t i) { return bucket_of(rows[i], key.places_, spread); };
  polled_loop(rows.size(), budget, [&](size_t i) { ++starts[bucket(i) + 2]; });
  polled_loop(starts.size() - 1, budget, [&](size_t i) { starts[i + 1] += starts[i]; });
  polled_loop(rows.size(), budget,
              [&](size_t i) { built->rows[starts[bucket(i) + 1]++] = rows[i]; });
  assert(starts[0] == 0 && starts[spread.last + 2] == rows.size());
  assert(!spread.is_exact() || starts[spread.last] == starts[spread.last + 1]);

  const std::lock_guard<std::mutex> lock(mutex_);
  if (!key.buckets_) key.buckets_ = std::move(built);
  key.published_.store(key.buckets_.get(), std::memory_order_release);
  return *key.buckets_;
}

}  // namespace generalize
