// Conditions are ranked by class, and within a class by their estimated number of matches. A test
// binds nothing that another condition reads, so it can only prune, and goes first if it is likely
// to fail. Then come determinate conditions, with about one match at most. Then come those that are
// linked, by sharing a variable with a condition that is already placed, which keeps an independent
// part of the query together.
//
// Matches are estimated as in System R: arguments are independent, and a variable ranges over the
// values of the argument that has the most, so an argument with few is likely to refuse it.
//
// Any order of lookups is sound, but a call may raise an error or never end. So up to the last
// call, only tests move ahead. The search then makes some of the calls that Prolog would make
// before its first solution, and no others.
#include "algorithms/matching/ordering.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "base/techniques.h"

namespace generalize {
namespace {

// Up to this logarithm of its matches, a lookup counts as determinate.
constexpr float kDeterminate = 0.25F;
// A condition's rank is that of its class plus the logarithm of its matches. The lowest goes next.
constexpr float kTestRank = 0;
constexpr float kDeterminateRank = 256;
constexpr float kLinkedRank = 512;
// A link only outweighs four times the matches, since it may lead away from the example, to all the
// facts with some common value.
constexpr float kUnlinkedRank = kLinkedRank + 2;
// A condition that is no lookup is taken to hold half of the time.
constexpr float kOtherMatches = -1;
// With fewer rows, a poor estimate costs less than a sample.
constexpr uint32_t kLeastToSample = 256;

class Orderer {
 public:
  Orderer(const Query& query, const World& world)
      : query_(query),
        budget_(world.budget),
        items_(query.outermost.size()),
        variables_(query.slots.size()) {
    occurrences_.reserve(query.variables.size());
    heap_.reserve(2 * items_.size());
    order_.reserve(items_.size());
    Selectivity selectivity(query, world);
    for (uint32_t i = 0; i < items_.size(); ++i) {
      const Condition& condition = this->condition(i);
      Item& item = items_[i];
      const bool is_lookup = condition.kind == Condition::Kind::kLookup;
      item.calls = calls(query.outermost[i]);
      if (item.calls) end_of_calls_ = i + 1;
      item.matches = is_lookup ? selectivity.measure(condition) : kOtherMatches;
      const size_t input_count = query.inputs(condition).size();
      size_t at = 0;
      for (const SlotId variable : query.all_variables(condition)) {
        budget_.poll();
        const bool is_input = at++ < input_count;
        if (variable >= query.given_count && !query.slots[variable].is_shared) continue;
        Variable& known = variables_[variable];
        if (is_lookup)
          known.information = std::max(known.information, selectivity.information(variable));
        ++(is_input ? item.missing : item.unbound);
        occurrences_.push_back({i, known.first_occurrence, is_lookup, is_input});
        known.first_occurrence = static_cast<uint32_t>(occurrences_.size() - 1);
      }
    }
  }

  Array<OrderEntry> run() {
    for (SlotId given = 0; given < query_.given_count; ++given) bind(given, false);
    for (uint32_t i = 0; i < items_.size(); ++i) offer(i);
    while (!heap_.empty()) {
      budget_.poll(64);
      std::pop_heap(heap_.begin(), heap_.end(), std::greater<>());
      const uint32_t i = second_of(heap_.back());
      heap_.pop_back();
      if (!items_[i].is_placed) place(i);
    }
    budget_.count(Technique::kJoinOrdering, moved_);
    if (order_.size() > items_.size())
      budget_.count(Technique::kPreviews, order_.size() - items_.size());
    return std::move(order_);
  }

 private:
  // There is an item for each outermost condition, in the written order.
  struct Item {
    float matches = 0;     // This is the estimate, given the variables that are bound so far.
    uint32_t missing = 0;  // So many of its inputs are not yet bound.
    uint32_t unbound = 0;  // So many of its other shared variables are not yet bound.
    bool calls = false;
    bool is_linked = false;
    bool is_placed = false;
    bool is_previewed = false;
  };
  // The occurrences of one variable form a linked list.
  struct Occurrence {
    uint32_t item;
    uint32_t next;
    bool is_lookup;
    bool is_input;
  };
  struct Variable {
    uint32_t first_occurrence = kNowhere;
    float information = 0;
  };

  const Condition& condition(uint32_t item) const {
    return query_.conditions[query_.outermost[item]];
  }

  // Whether the condition is a call, or a negation with one inside.
  bool calls(uint32_t number) const {
    const Condition* first = &query_.conditions[number];
    const uint32_t count = first->kind == Condition::Kind::kNot ? first->end - number : 1;
    return std::any_of(first, first + count,
                       [](const Condition& part) { return part.kind == Condition::Kind::kCall; });
  }

  // Puts the item on the heap with its present rank, if it may come next.
  void offer(uint32_t i) {
    Item& item = items_[i];
    if (item.is_placed || item.missing > 0) return;
    const bool is_test = item.unbound == 0 && !item.calls;
    if (!is_test && i > first_unplaced_ && first_unplaced_ < end_of_calls_) {
      if (condition(i).kind == Condition::Kind::kCall && budget_.uses(Technique::kPreviews) &&
          !std::exchange(item.is_previewed, true)) {
        order_.push_back({query_.outermost[i], true});
      }
      return;
    }
    // A test that is likely to pass waits for the determinate lookups that are likely to fail.
    const float matches = is_test ? std::min(item.matches, 0.0F) : item.matches;
    const float base = item.calls                           ? kUnlinkedRank
                       : is_test && matches < -kDeterminate ? kTestRank
                       : matches <= kDeterminate            ? kDeterminateRank
                       : item.is_linked                     ? kLinkedRank
                                                            : kUnlinkedRank;
    const float rank = base + std::clamp(matches, -100.0F, 100.0F) + 128;
    uint32_t bits = 0;  // Positive floats are ordered as their bits are.
    std::memcpy(&bits, &rank, sizeof bits);
    heap_.push_back(pair_key(bits, i));
    std::push_heap(heap_.begin(), heap_.end(), std::greater<>());
  }

  // Updates the items in which the variable occurs. Nearly every condition is near a given
  // variable, so those are bound with `is_link` false.
  void bind(SlotId slot, bool is_link) {
    Variable& variable = variables_[slot];
    for (uint32_t at = std::exchange(variable.first_occurrence, kNowhere); at != kNowhere;
         at = occurrences_[at].next) {
      budget_.poll(32);
      const Occurrence occurrence = occurrences_[at];
      Item& item = items_[occurrence.item];
      --(occurrence.is_input ? item.missing : item.unbound);
      if (occurrence.is_lookup) item.matches -= variable.information;
      if (!is_link) continue;
      item.is_linked = true;
      offer(occurrence.item);
    }
  }

  void place(uint32_t i) {
    items_[i].is_placed = true;
    // A preview right before its own call would gain nothing.
    if (!order_.empty() && order_.back().condition == query_.outermost[i]) order_.pop_back();
    order_.push_back({query_.outermost[i]});
    const uint32_t was_first = first_unplaced_;
    if (i != was_first) ++moved_;
    while (first_unplaced_ < items_.size() && items_[first_unplaced_].is_placed) ++first_unplaced_;
    for (const SlotId variable : query_.outputs(condition(i))) bind(variable, true);
    // Up to the last call, the next item in the written order has now become free. After it, all
    // have.
    if (first_unplaced_ == was_first || was_first >= end_of_calls_) return;
    const size_t end = first_unplaced_ < end_of_calls_ ? first_unplaced_ + 1 : items_.size();
    for (uint32_t next = first_unplaced_; next < end; ++next) offer(next);
  }

  const Query& query_;
  Budget& budget_;
  Unleased<Item> items_;
  Unleased<Variable> variables_;  // It is indexed by slot.
  Unleased<Occurrence> occurrences_;
  // It holds ranks with their items. An item is offered again when its rank falls, and its old
  // entries are skipped when they come out.
  Unleased<uint64_t> heap_;
  uint32_t first_unplaced_ = 0;
  uint32_t end_of_calls_ = 0;  // This is the item after the last one that calls.
  uint32_t moved_ = 0;
  Unleased<OrderEntry> order_;
};

}  // namespace

Unleased<OrderEntry> written_order(const Query& query) {
  Unleased<OrderEntry> order;
  for (const uint32_t condition : query.outermost) order.push_back({condition});
  return order;
}

Unleased<OrderEntry> order_conditions(const Query& query, const World& world) {
  if (query.outermost.size() == 1) return {{query.outermost[0]}};
  if (!world.budget.uses(Technique::kJoinOrdering)) return written_order(query);
  return Orderer(query, world).run();
}

// A constant argument lowers the estimate by the information in that argument. A compound hands its
// information down to its own arguments, in equal parts.
float Selectivity::measure(const Condition& lookup) {
  for (const SlotId variable : query_.outputs(lookup)) information_[variable] = 0;
  std::fill(&information_[lookup.first_slot], &information_[lookup.pattern], 0);
  const Symbol symbol = query_.slots[lookup.pattern].content;
  const FactIndex::Predicate* predicate = world_.facts.predicate(symbol);
  const uint32_t* permutation = nullptr;
  if (const Array<Law>* spellings = spellings_of(world_.terms.spellings(), symbol)) {
    for (size_t i = 0; i < spellings->size() && predicate == nullptr; ++i) {
      predicate = world_.facts.predicate((*spellings)[i].right);
      permutation = (*spellings)[i].order.data();
    }
  }
  if (predicate == nullptr) return -HUGE_VALF;
  const Span<SlotId> args = query_.args_of(lookup.pattern);
  for (uint32_t i = 0; i < args.size(); ++i)
    information_[args[permutation != nullptr ? permutation[i] : i]] +=
        world_.facts.information(*predicate, i);
  float matches = predicate->log_count;
  for (SlotId slot = lookup.pattern; slot-- > lookup.first_slot;) {
    if (query_.slots[slot].kind == Slot::Kind::kConstant) matches -= information_[slot];
    for (const SlotId arg : query_.args_of(slot))
      information_[arg] += information_[slot] / static_cast<float>(query_.slots[slot].arity);
  }
  // That takes all values to be equally frequent. A sample shows if the constants are commoner.
  if (permutation == nullptr && matches < predicate->log_count &&
      world_.budget.uses(Technique::kSampling, predicate->count >= kLeastToSample)) {
    const float sampled = sample(*predicate, args);
    world_.budget.count(Technique::kSampling, sampled > matches ? 1 : 0);
    matches = std::max(matches, sampled);
  }
  return matches;
}

// Estimates from 32 rows how many have the constants among `args`. Gives -inf if all or none do.
float Selectivity::sample(const FactIndex::Predicate& predicate, Span<SlotId> args) const {
  const FactIndex::Rows rows = world_.facts.all(predicate);
  uint32_t fitting = UINT32_MAX;  // It has a bit for each row of the sample.
  for (uint32_t i = 0; i < args.size(); ++i) {
    const Slot& slot = query_.slots[args[i]];
    if (slot.kind != Slot::Kind::kConstant) continue;
    for (uint32_t left = fitting; left != 0; left &= left - 1) {
      const uint32_t bit = __builtin_ctz(left);
      // The rows are spaced by the golden ratio, which no period in the facts can follow.
      const uint32_t fraction = bit * 0x9E3779B9U;
      const uint32_t row = rows[(uint64_t{fraction} * rows.size()) >> 32];
      if (world_.facts.cells()[row + 1 + i] != slot.content) fitting &= ~(1U << bit);
    }
  }
  if (fitting == UINT32_MAX || fitting == 0) return -HUGE_VALF;
  return predicate.log_count + std::log2(static_cast<float>(__builtin_popcount(fitting)) / 32);
}

}  // namespace generalize
