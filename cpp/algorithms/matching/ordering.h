// Chooses the order in which a query tries its conditions. This is join ordering, done greedily:
// the condition that is expected to have the fewest matches comes next. prover.h defines the words.
#pragma once

#include "algorithms/matching/query.h"

namespace generalize {

// An entry runs a condition, or previews it. A preview stands where the inputs of a call are bound
// but the call may not yet be made. It fails if the same goal is remembered to have failed.
struct OrderEntry {
  uint32_t condition;
  bool is_preview = false;
};

// Lists every outermost condition, each after those that bind its inputs. A rule is called only on
// values that it would also get in the written order.
Unleased<OrderEntry> order_conditions(const Query& query, const World& world);
Unleased<OrderEntry> written_order(const Query& query);

// Estimates how many matches a lookup has. All figures are logarithms to base 2.
class Selectivity {
 public:
  Selectivity(const Query& query, const World& world)
      : query_(query), world_(world), information_(query.slots.size()) {}

  // Gives the estimate while none of the lookup's variables is bound.
  float measure(const Condition& lookup);
  // How much the estimate falls once this variable of the lookup that was measured last is bound.
  float information(SlotId variable) const { return information_[variable]; }

 private:
  float sample(const FactIndex::Predicate& predicate, Span<SlotId> args) const;

  const Query& query_;
  const World& world_;
  Unleased<float> information_;
};

}  // namespace generalize
