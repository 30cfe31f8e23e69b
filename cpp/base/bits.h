// Sets of small numbers as arrays of words, which their users own.
#pragma once

#include <cstddef>
#include <cstdint>

namespace generalize::bits {

using Word = uint64_t;
constexpr uint32_t kWordBits = 64;

constexpr size_t words_for(size_t count) { return (count + kWordBits - 1) / kWordBits; }
constexpr Word mask(size_t bit) { return Word{1} << (bit % kWordBits); }

inline uint32_t lowest(Word word) { return static_cast<uint32_t>(__builtin_ctzll(word)); }
inline uint32_t count(Word word) { return static_cast<uint32_t>(__builtin_popcountll(word)); }

inline bool test(const Word* set, size_t bit) { return (set[bit / kWordBits] & mask(bit)) != 0; }
inline void set(Word* set, size_t bit) { set[bit / kWordBits] |= mask(bit); }
inline void reset(Word* set, size_t bit) { set[bit / kWordBits] &= ~mask(bit); }

// Makes the words_for(count) words hold 0 to count - 1.
inline void fill(Word* set, size_t count) {
  for (size_t i = 0; i < count / kWordBits; ++i) set[i] = ~Word{0};
  if (count % kWordBits != 0) set[count / kWordBits] = mask(count) - 1;
}

inline uint32_t count(const Word* set, size_t words) {
  uint32_t total = 0;
  for (size_t i = 0; i < words; ++i) total += count(set[i]);
  return total;
}

inline uint32_t count_common(const Word* a, const Word* b, size_t words) {
  uint32_t total = 0;
  for (size_t i = 0; i < words; ++i) total += count(a[i] & b[i]);
  return total;
}

inline bool intersect(const Word* a, const Word* b, size_t words) {
  Word common = 0;
  for (size_t i = 0; i < words; ++i) common |= a[i] & b[i];
  return common != 0;
}

template <class Visit>
void for_each(const Word* set, size_t words, Visit&& visit) {
  for (size_t i = 0; i < words; ++i) {
    for (Word word = set[i]; word != 0; word &= word - 1) {
      visit(static_cast<uint32_t>(i * kWordBits + lowest(word)));
    }
  }
}

}  // namespace generalize::bits
