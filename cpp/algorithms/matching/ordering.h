// The order in which a query tries its conditions: greedy join ordering, fewest matches first.
#pragma once

#include "algorithms/matching/query.h"

namespace generalize {

// A condition, or an early look at whether its call is known to fail.
struct Turn {
  uint32_t condition;
  bool is_preview = false;
};

// Every outermost condition, each after those that bind its inputs. A call gets no values that
// the written order would keep from it.
Array<Turn> order_conditions(const Query& query, const World& world);
Array<Turn> written_order(const Query& query);

// Estimates for a lookup, as base 2 logarithms: of its number of matches while no variable is
// bound, and of the factor by which the value of each variable divides it.
class Selectivity {
 public:
  Selectivity(const Query& query, const World& world)
      : query_(query), world_(world), gains_(query.slots.size()) {}

  float measure(const Condition& lookup);
  // For a variable of the lookup that was measured last.
  float gain(SlotId variable) const { return gains_[variable]; }

 private:
  float sample(const FactIndex::Predicate& predicate, Span<SlotId> args) const;

  const Query& query_;
  const World& world_;
  Array<float> gains_;
};

}  // namespace generalize
