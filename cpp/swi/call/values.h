// Reads the plain values of options and arguments. `what` names the value in an error.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>

#include "swi/call/prolog.h"

namespace generalize::swi {

bool is_named(term_t value, const char* name);
// `inf`, `infinite`, or the float infinity.
bool is_infinite(term_t value);
void require_bound(term_t value, const char* what);
void require_list(term_t list, const char* what, const char* advice);

bool read_bool(term_t value, const char* what);
// A natural number or infinity, which like any huge number gives UINT64_MAX.
uint64_t read_count(term_t value, const char* what);
// As read_count(), from 1 and without infinity.
uint64_t read_positive(term_t value, const char* what);
// A number that is 0 or more, of the given unit. Infinity gives nullopt.
std::optional<double> read_amount(term_t value, const char* what, const char* unit);
// The position in `choices` of the atom `value`.
size_t read_choice(term_t value, const char* what, std::initializer_list<const char*> choices);

// "a, b or c"
template <class Words>
std::string join(const Words& words, const char* last_separator) {
  std::string text;
  size_t left = words.size();
  for (const char* word : words) {
    text += word;
    if (--left > 0) text += left == 1 ? last_separator : ", ";
  }
  return text;
}

}  // namespace generalize::swi
