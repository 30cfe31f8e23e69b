// Checks an answer against the definitions, with no search and no code of the methods.
#pragma once

#include <string>

#include "algorithms/problem/generalization.h"
#include "base/containers/array.h"

namespace generalize {

// Empty when `result` is a common generalization of `goals` under `criteria`, its substitutions and
// partners say how, and its bound and status agree with its value. Otherwise the first fault.
// Under the store's laws, give the goals as they were written.
std::string find_fault(const TermStore& store, const Array<Goal>& goals, const Criteria& criteria,
                       const Generalization& result);

}  // namespace generalize
