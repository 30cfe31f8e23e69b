// The atoms and small integers of a prepared goal that examples have named, each found in one
// probe: a direct-mapped cache. A learner asks about the same examples for clause after clause, and
// they are few beside the goal's symbols. An entry holds its key, so all threads may share it.
#pragma once

#include <atomic>
#include <cassert>
#include <memory>
#include <mutex>

#include "base/containers/flat_map.h"
#include "terms/term_store.h"

namespace generalize::swi {

class ConstantCache {
 public:
  // Call it before the others. Only the first call does anything.
  void open(size_t symbol_count) {
    std::call_once(opened_, [&] {
      unsigned bits = 4;
      while (bits < kMostBits && (size_t{1} << bits) < kEntriesPerSymbol * symbol_count) ++bits;
      entries_ = std::make_unique<std::atomic<uint64_t>[]>(size_t{1} << bits);
      shift_ = 32 - bits;
    });
  }

  // `word` is from word_of(), for any term. Gives kNoTerm if it is not here.
  TermId find(uint64_t word) const {
    const uint64_t entry = entries_[place_of(word)].load(std::memory_order_relaxed);
    // An empty entry is 0, which gives kNoTerm too.
    return first_of(entry) == word ? second_of(entry) - 1 : kNoTerm;
  }
  // The word must stand for this term as long as the goal lives, so it must be no address.
  void add(uint64_t word, TermId term) {
    assert(term != kNoTerm);
    if (word > UINT32_MAX) return;
    entries_[place_of(word)].store(pair_key(static_cast<uint32_t>(word), term + 1),
                                   std::memory_order_relaxed);
  }

 private:
  // These trade memory against constants that drive each other out.
  static constexpr size_t kEntriesPerSymbol = 8;
  static constexpr unsigned kMostBits = 14;

  size_t place_of(uint64_t word) const {
    assert(entries_ != nullptr);
    return static_cast<uint32_t>(word * 0x9E3779B9U) >> shift_;
  }

  std::once_flag opened_;
  std::unique_ptr<std::atomic<uint64_t>[]> entries_;
  unsigned shift_ = 0;
};

}  // namespace generalize::swi
