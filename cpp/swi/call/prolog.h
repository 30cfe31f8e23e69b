// SWI-Prolog's C++ interface. Every foreign predicate lives in the module generalize_core.
//
// Only the part of it that compiles on 9.0.4, 9.2 and 10 is used, with PL_ calls for the rest.
// Terms are kept as term_t, because assigning one PlTerm to another unifies them.
#pragma once

#define PROLOG_MODULE "generalize_core"
#include <SWI-cpp2.h>

namespace generalize::swi {

// For a PL_ call that can only fail with an exception pending, a stack overflow for instance.
template <class Result>
Result must(Result result) {
  if (!result) throw PlFail();
  return result;
}

inline term_t new_ref() { return must(PL_new_term_ref()); }

// PL_unify_int64 would also accept an equal float.
inline bool unify_integer(term_t term, int64_t value) {
  const term_t integer = new_ref();
  must(PL_put_int64(integer, value));
  return PL_unify(term, integer);
}

}  // namespace generalize::swi
