// The search for a solution of a TableNetwork: try a value, propagate, and else rule it out.
#pragma once

#include <functional>
#include <optional>

#include "solvers/constraints/domains.h"

namespace generalize {

struct Choice {
  uint32_t variable;
  uint32_t value;
};

// What to try next, on a variable with several values; nullopt when the domains are a solution.
using Chooser = std::function<std::optional<Choice>(const Domains&)>;

enum class Verdict : uint8_t { kSolved, kRefuted, kUndecided };

// With kSolved, the domains are left at the solution, some levels up. Otherwise they are at the
// level they had, less the values that were refuted. Gives up after `patience` failures, except
// that a search this hard is finished on all threads, if the budget has several.
// Throws LimitReached.
Verdict label(Domains& domains, const Chooser& choose, uint64_t patience, Budget& budget);

// Narrows every domain to one value, or gives false. Throws LimitReached.
bool label_all(Domains& domains, Budget& budget);

}  // namespace generalize
