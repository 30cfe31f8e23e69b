// Goals with the structure that real ones have: copies of small blocks, hubs, edges in both
// directions, nested terms and unrelated parts.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <utility>

namespace generalize::testing {

// Gives a number below its argument: from a Random, or from the bytes of the fuzzer.
using Draw = std::function<uint32_t(uint32_t)>;

// Two goals of at most `literals` literals each, as text for Terms::goal().
std::pair<std::string, std::string> structured_goals(const Draw& draw, uint32_t literals,
                                                     bool nested);

}  // namespace generalize::testing
