// The everyday coverage test, a short flat clause against a longer one, straight on Prolog's
// stacks. It fetches only the arguments that it compares, where reading would convert them all.
// A small handle is scanned in the same way, so that it is no slower than its list.
#pragma once

#include <cstdint>
#include <optional>

#include "swi/call/prolog.h"

namespace generalize::swi {

enum class Operands : uint8_t { kGoals, kClauses };

// Binds nothing. It gives nullopt when a little backtracking is not enough, and on any input that
// is not plain, bad input included.
std::optional<bool> direct_subsumption(Operands operands, term_t general, term_t specific);

}  // namespace generalize::swi
