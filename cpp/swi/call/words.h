// The word that holds a term, from _PL_get_atomic(), which SWI-Prolog exports but calls internal.
// No other file calls it. The pack relies on this much, which words_behave() tests at load:
//
// - An atom or an inline integer equals another term exactly when their words are equal.
// - The word of a compound, a string or an attributed variable is its address, until terms move.
// - No other term has the word of a plain variable. But all of those may have one word, 0, so only
//   PL_compare() tells them apart.
#pragma once

#include <cstdint>

#include "swi/call/prolog.h"

namespace generalize::swi {

inline uint64_t word_of(term_t term) { return _PL_get_atomic(term); }

// Whether the integer is held in its word on every platform.
constexpr bool is_inline(int64_t value) {
  constexpr int64_t kAlwaysInline = 1 << 20;
  return value > -kAlwaysInline && value < kAlwaysInline;
}

// `samples` is a compound of terms that all differ, and `again` has the same arguments, reached by
// another way. An argument that is no plain variable must have a word of its own, in both.
inline bool words_behave(term_t samples, term_t again) {
  const term_t one = new_ref();
  const term_t other = new_ref();
  for (size_t i = 1; PL_get_arg(i, samples, one); ++i) {
    const bool is_plain = PL_is_variable(one) && !PL_is_attvar(one);
    if (atom_t atom = 0; PL_get_atom(one, &atom) && atom != word_of(one)) return false;
    for (size_t k = 1; PL_get_arg(k, again, other); ++k) {
      if (!is_plain && (i == k) != (word_of(one) == word_of(other))) return false;
    }
  }
  return true;
}

}  // namespace generalize::swi
