// ProGolem's asymmetric relative minimal generalization of a clause, for one example.
#pragma once

#include <optional>

#include "algorithms/clauses/meaning/modes.h"
#include "algorithms/learning/coverage.h"

namespace generalize {

// Runs a test, and gives false if the host raises an error for an unbound argument.
using Forgive = std::function<bool(const std::function<bool()>& test)>;

// The literals that stay, or nullopt if the head does not match. `inputs` may be null.
// Throws LimitReached.
std::optional<Goal> armg(const Hypothesis& clause, const TermId* example, InputCheck* inputs,
                         World& world, const RunInHost& run_in_host, const Forgive& forgive);

}  // namespace generalize
