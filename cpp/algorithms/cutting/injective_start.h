// The first answer and the first bound under injective substitution, which the exact method and
// k-swap both start from.
#pragma once

#include <optional>

#include "algorithms/cutting/optimizer.h"

namespace generalize::cutting {

struct InjectiveStart {
  Answer answer;
  // No answer has a higher value, even without injectivity.
  Value bound;
};

// Gives nullopt if the forced pairs have no generalization. Throws LimitReached if a limit comes
// before that is known.
std::optional<InjectiveStart> start_injective(const Problem& problem, const Optimizer& optimizer,
                                              Budget& budget);

// An incumbent that tells the host of each gain.
Incumbent<Answer> reporting_incumbent(const InjectiveStart& start, Budget& budget);

}  // namespace generalize::cutting
