// Reads goals, options and an operation from arbitrary bytes, runs it, and checks the answer.
#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "base/containers/array.h"

namespace generalize::testing {

// Empty if the answer passes the verifier and, for small goals, equals brute force.
// `around` is handed each call of the core, without the checks, to run as it likes.
using Around = std::function<void(const std::function<void()>&)>;
std::string fault_on_bytes(const Unleased<uint8_t>& bytes, const Around& around = {});

}  // namespace generalize::testing
