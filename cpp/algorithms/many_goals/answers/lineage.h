// A generalization of many goals that is built one goal at a time, and where its literals came
// from.
#pragma once

#include "algorithms/problem/generalization.h"
#include "base/containers/array.h"
#include "base/containers/lists.h"

namespace generalize {

class Lineage {
 public:
  explicit Lineage(Budget& budget) : budget_(budget), steps_(budget) {}

  // For each new literal: its place among the literals so far, and in the next goal. With the first
  // goal, `left` does not matter.
  void add(const Pairing& step);
  // For each goal, where the partners of the last literals are.
  Unleased<Unleased<uint32_t>> partners() const;

 private:
  Budget& budget_;
  Lists<Match> steps_;
};

// Sets the variables and their images, by matching the literals with their partners.
void find_images(const TermStore& store, const Array<Goal>& goals, Generalization& result,
                 Budget& budget);

}  // namespace generalize
