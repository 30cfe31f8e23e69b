// Checks an answer against the definitions, with no search and no code of the methods.
#pragma once

#include <string>

#include "algorithms/goal_lists.h"
#include "algorithms/problem/generalization.h"
#include "base/containers/array.h"

namespace generalize {

// Empty when `result` is a common generalization of `goals` under `criteria`, its substitutions and
// partners say how, and its bound and status agree with its value. Otherwise the first fault.
// Under the store's laws, give the goals as they were written.
std::string find_fault(const TermStore& store, const Array<Goal>& goals, const Criteria& criteria,
                       const Generalization& result);

// The same for the goals of its support, which must be enough, and whose heads must form a tuple.
std::string find_fault(const TermStore& store, const Array<Goal>& goals, const ListRequest& request,
                       const ManyAnswer& answer);

}  // namespace generalize
