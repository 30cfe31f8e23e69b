// Bad input, as a C++ exception that run_predicate() turns into an ISO error.
#pragma once

#include <string>

#include "swi/call/prolog.h"
#include "terms/term_store.h"

namespace generalize::swi {

// The term at fault: one that was read, or a reference that outlives the TermReader.
struct Culprit {
  static Culprit stored(TermId term) { return {term, 0}; }
  static Culprit given(term_t ref) { return {kNoTerm, ref}; }

  TermId term = kNoTerm;
  term_t ref = 0;
};

struct InputError {
  const char* kind;      // the name of the formal term
  const char* expected;  // its first argument, if it has one
  Culprit culprit;       // its second, if it has one
  std::string advice;    // a sentence that says what to change
};

inline InputError instantiation_error(std::string advice) {
  return {"instantiation_error", nullptr, {}, std::move(advice)};
}
inline InputError type_error(const char* type, Culprit culprit, std::string advice) {
  return {"type_error", type, culprit, std::move(advice)};
}
inline InputError domain_error(const char* domain, Culprit culprit, std::string advice) {
  return {"domain_error", domain, culprit, std::move(advice)};
}
inline InputError resource_error(const char* resource, std::string advice) {
  return {"resource_error", resource, {}, std::move(advice)};
}

}  // namespace generalize::swi
