// Splits a problem into independent parts, whose optima add up to its own.
#pragma once

#include <optional>

#include "algorithms/problem/problem.h"
#include "base/budget.h"
#include "base/containers/array.h"

namespace generalize {

// Some literals of a problem, as a problem of their own.
struct Part {
  Problem problem;
  // Where its literals are in the whole.
  Unleased<uint32_t> left;
  Unleased<uint32_t> right;
  Value bound = 0;  // on its size or τ
};

// For an unordered problem. The parts have no target, and come in ascending order of their pairs of
// literals. There are none if the problem does not split, or if a forced pair can't be paired.
Unleased<Part> split_into_parts(const Problem& problem, Budget& budget);

// Adds the answer to a part, with its bound, to an answer to the whole.
void add_part(const Part& part, const Solution& answer, Solution& whole);

}  // namespace generalize
