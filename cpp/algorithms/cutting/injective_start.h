// What both methods under injective substitution begin with: a good answer, and a bound.
#pragma once

#include <optional>

#include "algorithms/cutting/optimizer.h"

namespace generalize::cutting {

struct InjectiveStart {
  Answer answer;
  Value bound;  // it holds without injectivity too
};

// nullopt if the forced pairs have no generalization. Throws LimitReached if that stays unknown.
std::optional<InjectiveStart> start_injective(const Problem& problem, const Optimizer& optimizer,
                                              Budget& budget);

// An incumbent that tells the host of each gain.
Incumbent<Answer> reporting_incumbent(const InjectiveStart& start, Budget& budget);

}  // namespace generalize::cutting
