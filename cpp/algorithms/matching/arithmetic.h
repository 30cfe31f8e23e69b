// Arithmetic without a call to the host. It covers the cases in which every version and setting of
// Prolog agrees: machine integers that do not overflow, and ordinary floats.
#pragma once

#include <optional>

#include "algorithms/matching/host.h"

namespace generalize {

// Gives a Number of Kind::kNone if only the host can tell. A function of one argument ignores
// `right`.
Number compute(Builtin function, Number left, Number right);
// Gives nullopt if only the host can tell.
std::optional<bool> compare_numbers(Builtin comparison, Number left, Number right);

}  // namespace generalize
