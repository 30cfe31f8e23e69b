// The guard around each foreign predicate, which turns C++ exceptions into Prolog errors.
#pragma once

#include <functional>

#include "swi/call/call.h"

namespace generalize::swi {

// The public predicate that errors name.
struct Indicator {
  const char* name;
  int arity;
};

bool run_guarded(Indicator predicate, Family family, term_t options,
                 const std::function<bool(Call&)>& body,
                 const std::shared_ptr<Statistics>& counted);

// For a predicate that a rule calls, and that works under the Call of that rule.
bool run_inside_call(Indicator predicate, const std::function<bool()>& body);

// Reads the options and runs `body`. No C++ exception gets past it: each becomes a Prolog error.
// `counted` is as for Call.
template <class Body>
bool run_predicate(Indicator predicate, Family family, term_t options, const Body& body,
                   const std::shared_ptr<Statistics>& counted = nullptr) {
  // A copy of `body` would be allocated outside the guard.
  return run_guarded(predicate, family, options, std::cref(body), counted);
}

}  // namespace generalize::swi
