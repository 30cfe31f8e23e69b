#include "swi/call/values.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "swi/call/errors.h"

namespace generalize::swi {
namespace {

// Numbers compare by value, so this also serves those too large for a double.
int sign_of(term_t number) {
  const term_t zero = new_ref();
  must(PL_put_integer(zero, 0));
  return PL_compare(number, zero);
}

}  // namespace

bool is_named(term_t value, const char* name) {
  char* text = nullptr;
  size_t length = 0;
  return PL_get_atom_nchars(value, &length, &text) && length == std::strlen(name) &&
         std::strcmp(text, name) == 0;
}

bool is_infinite(term_t value) {
  double number = 0;
  if (PL_is_float(value)) return PL_get_float(value, &number) && number == HUGE_VAL;
  return is_named(value, "inf") || is_named(value, "infinite");
}

void require_bound(term_t value, const char* what) {
  if (PL_is_variable(value)) {
    throw instantiation_error(std::string(what) + " is unbound: give it a value");
  }
}

void require_list(term_t list, const char* what, const char* advice) {
  size_t length = 0;
  const int kind = PL_skip_list(list, 0, &length);
  if (kind == PL_PARTIAL_LIST) {
    throw instantiation_error(std::string(what) + " is unbound or partial: close it");
  }
  if (kind != PL_LIST) throw type_error("list", Culprit::given(list), advice);
}

bool read_bool(term_t value, const char* what) {
  require_bound(value, what);
  if (is_named(value, "true")) return true;
  if (is_named(value, "false")) return false;
  throw type_error("bool", Culprit::given(value), std::string(what) + " must be true or false");
}

uint64_t read_count(term_t value, const char* what) {
  require_bound(value, what);
  int64_t count = 0;
  if (PL_is_integer(value)) {
    if (sign_of(value) >= 0) return PL_get_int64(value, &count) ? count : UINT64_MAX;
    throw domain_error("not_less_than_zero", Culprit::given(value),
                       std::string(what) + " can't be negative");
  }
  if (is_infinite(value)) return UINT64_MAX;
  throw type_error("integer", Culprit::given(value), std::string(what) + " must be a whole number");
}

uint64_t read_positive(term_t value, const char* what) {
  const uint64_t count = read_count(value, what);
  if (count > 0 && PL_is_integer(value)) return count;
  throw domain_error("positive_integer", Culprit::given(value),
                     std::string(what) + " must be 1 or more");
}

std::optional<double> read_amount(term_t value, const char* what, const char* unit) {
  const auto advice = [&] {
    return std::string(what) + " must be a number of " + unit + ", 0 or more, or inf";
  };
  require_bound(value, what);
  if (is_infinite(value)) return std::nullopt;
  if (!PL_is_number(value)) throw type_error("number", Culprit::given(value), advice());
  double amount = 0;
  if (!PL_get_float(value, &amount)) {
    PL_clear_exception();
    amount = sign_of(value) * HUGE_VAL;
  }
  if (!(amount >= 0)) throw domain_error("not_less_than_zero", Culprit::given(value), advice());
  if (amount == HUGE_VAL) return std::nullopt;
  return amount;
}

size_t read_choice(term_t value, const char* what, std::initializer_list<const char*> choices) {
  require_bound(value, what);
  const auto* found = std::find_if(choices.begin(), choices.end(),
                                   [&](const char* choice) { return is_named(value, choice); });
  if (found != choices.end()) return found - choices.begin();
  std::string advice = std::string(what) + " must be " + join(choices, " or ");
  if (PL_is_atom(value)) throw domain_error(what, Culprit::given(value), std::move(advice));
  throw type_error("atom", Culprit::given(value), std::move(advice));
}

}  // namespace generalize::swi
