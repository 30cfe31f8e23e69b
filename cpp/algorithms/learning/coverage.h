// Which examples a clause covers.
#pragma once

#include <functional>

#include "algorithms/matching/host.h"

namespace generalize {

// A clause whose head is taken apart: an example gives a value for each term of `head`.
struct Hypothesis {
  TermStore& store;
  Goal head;
  Goal body;
};

// Has the host run a body as it is written, for the example with this number.
using RunInHost = std::function<bool(const Goal& body, size_t example)>;

// Gives the values of the examples that have been read, end to end: `wanted` examples or more, if
// there are so many.
using ReadExamples = std::function<Span<TermId>(size_t wanted)>;

// Their numbers, ascending; the first `at_most`. Throws LimitReached.
Array<uint32_t> find_covered(const Hypothesis& clause, const ReadExamples& read_examples,
                             uint64_t at_most, World& world, const RunInHost& run_in_host);

}  // namespace generalize
