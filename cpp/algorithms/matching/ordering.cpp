// Tests go first, since they can only prune; then conditions with one match at most; then those
// that are linked to what has been bound, which keeps an independent part of the query together.
// The number of matches is estimated as in System R: arguments are independent, and a variable
// ranges over the values of its widest argument, so a narrow one is likely to refuse it.
//
// Any order of lookups is sound, but a call may raise an error or never end. So up to the last
// call, only tests move ahead. The search then makes some of the calls that Prolog would make
// before its first solution, and no others.
#include "algorithms/matching/ordering.h"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace generalize {
namespace {

// Up to this logarithm of its matches, a lookup counts as determinate.
constexpr float kDeterminate = 0.25F;
// Added to that logarithm, these rank the classes of conditions.
constexpr float kTestRank = 0;
constexpr float kDeterminateRank = 256;
constexpr float kLinkedRank = 512;
// A link is worth only so much: it may lead away from the example, to all the facts with a value.
constexpr float kUnlinkedRank = kLinkedRank + 2;
// Any other condition is taken to hold half of the time.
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
    uses_.reserve(query.variables.size());
    heap_.reserve(2 * items_.size());
    turns_.reserve(items_.size());
    Selectivity selectivity(query, world);
    for (uint32_t i = 0; i < items_.size(); ++i) {
      const Condition& condition = this->condition(i);
      Item& item = items_[i];
      const bool is_lookup = condition.kind == Condition::Kind::kLookup;
      item.calls = calls(query.outermost[i]);
      if (item.calls) first_free_ = i + 1;
      item.matches = is_lookup ? selectivity.measure(condition) : kOtherMatches;
      const size_t input_count = query.inputs(condition).size();
      size_t at = 0;
      for (const SlotId variable : query.all_variables(condition)) {
        budget_.poll();
        const bool is_needed = at++ < input_count;
        if (variable >= query.given_count && !query.slots[variable].is_shared) continue;
        Variable& known = variables_[variable];
        if (is_lookup) known.gain = std::max(known.gain, selectivity.gain(variable));
        ++(is_needed ? item.missing : item.unbound);
        uses_.push_back({i, known.first_use, is_lookup, is_needed});
        known.first_use = static_cast<uint32_t>(uses_.size() - 1);
      }
    }
  }

  Array<Turn> run() {
    for (SlotId given = 0; given < query_.given_count; ++given) bind(given, false);
    for (uint32_t i = 0; i < items_.size(); ++i) offer(i);
    while (!heap_.empty()) {
      budget_.poll(64);
      std::pop_heap(heap_.begin(), heap_.end(), std::greater<>());
      const uint32_t i = second_of(heap_.back());
      heap_.pop_back();
      if (!items_[i].is_placed) place(i);
    }
    return std::move(turns_);
  }

 private:
  struct Item {
    float matches = 0;
    uint32_t missing = 0;  // variables that it waits for
    uint32_t unbound = 0;  // other variables that it shares
    bool calls = false;
    bool is_linked = false;
    bool is_placed = false;
    bool is_previewed = false;
  };
  struct Use {
    uint32_t item;
    uint32_t next;
    bool is_lookup;
    bool is_needed;
  };
  struct Variable {
    uint32_t first_use = kNowhere;
    float gain = 0;
  };

  const Condition& condition(uint32_t item) const {
    return query_.conditions[query_.outermost[item]];
  }

  bool calls(uint32_t number) const {
    const Condition* first = &query_.conditions[number];
    const uint32_t count = first->kind == Condition::Kind::kNot ? first->end - number : 1;
    return std::any_of(first, first + count,
                       [](const Condition& part) { return part.kind == Condition::Kind::kCall; });
  }

  void offer(uint32_t i) {
    Item& item = items_[i];
    if (item.is_placed || item.missing > 0) return;
    const bool is_test = item.unbound == 0 && !item.calls;
    if (!is_test && i > first_unplaced_ && first_unplaced_ < first_free_) {
      if (condition(i).kind == Condition::Kind::kCall && !std::exchange(item.is_previewed, true))
        turns_.push_back({query_.outermost[i], true});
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
    uint32_t bits = 0;  // positive floats are ordered as their bits are
    std::memcpy(&bits, &rank, sizeof bits);
    heap_.push_back(pair_key(bits, i));
    std::push_heap(heap_.begin(), heap_.end(), std::greater<>());
  }

  // All is linked to the given variables, so they count as no link.
  void bind(SlotId slot, bool is_link) {
    Variable& variable = variables_[slot];
    for (uint32_t at = std::exchange(variable.first_use, kNowhere); at != kNowhere;
         at = uses_[at].next) {
      budget_.poll(32);
      const Use use = uses_[at];
      Item& item = items_[use.item];
      --(use.is_needed ? item.missing : item.unbound);
      if (use.is_lookup) item.matches -= variable.gain;
      if (!is_link) continue;
      item.is_linked = true;
      offer(use.item);
    }
  }

  void place(uint32_t i) {
    items_[i].is_placed = true;
    if (!turns_.empty() && turns_.back().condition == query_.outermost[i]) turns_.pop_back();
    turns_.push_back({query_.outermost[i]});
    const uint32_t was_first = first_unplaced_;
    while (first_unplaced_ < items_.size() && items_[first_unplaced_].is_placed) ++first_unplaced_;
    for (const SlotId variable : query_.outputs(condition(i))) bind(variable, true);
    if (first_unplaced_ == was_first || was_first >= first_free_) return;
    const size_t end = first_unplaced_ < first_free_ ? first_unplaced_ + 1 : items_.size();
    for (uint32_t next = first_unplaced_; next < end; ++next) offer(next);
  }

  const Query& query_;
  Budget& budget_;
  Array<Item> items_;
  Array<Variable> variables_;  // by slot
  Array<Use> uses_;
  Array<uint64_t> heap_;  // ranks only fall, so an item's best entry comes out first
  uint32_t first_unplaced_ = 0;
  uint32_t first_free_ = 0;  // the item after the last call
  Array<Turn> turns_;
};

}  // namespace

Array<Turn> written_order(const Query& query) {
  Array<Turn> turns;
  for (const uint32_t condition : query.outermost) turns.push_back({condition});
  return turns;
}

Array<Turn> order_conditions(const Query& query, const World& world) {
  if (query.outermost.size() == 1) return {{query.outermost[0]}};
  return Orderer(query, world).run();
}

// An argument that is a compound hands its gain down to its own arguments, in equal parts.
float Selectivity::measure(const Condition& lookup) {
  for (const SlotId variable : query_.outputs(lookup)) gains_[variable] = 0;
  std::fill(&gains_[lookup.first_slot], &gains_[lookup.pattern], 0);
  const Symbol symbol = query_.slots[lookup.pattern].content;
  const FactIndex::Predicate* predicate = world_.facts.predicate(symbol);
  const uint32_t* order = nullptr;
  if (const Array<Law>* spellings = spellings_of(world_.terms.spellings(), symbol)) {
    for (size_t i = 0; i < spellings->size() && predicate == nullptr; ++i) {
      predicate = world_.facts.predicate((*spellings)[i].right);
      order = (*spellings)[i].order.data();
    }
  }
  if (predicate == nullptr) return -HUGE_VALF;
  const Span<SlotId> args = query_.args_of(lookup.pattern);
  for (uint32_t i = 0; i < args.size(); ++i)
    gains_[args[order != nullptr ? order[i] : i]] += world_.facts.information(*predicate, i);
  float matches = predicate->log_count;
  for (SlotId slot = lookup.pattern; slot-- > lookup.first_slot;) {
    if (query_.slots[slot].kind == Slot::Kind::kConstant) matches -= gains_[slot];
    for (const SlotId arg : query_.args_of(slot))
      gains_[arg] += gains_[slot] / static_cast<float>(query_.slots[slot].arity);
  }
  // Every value is taken to be as frequent as any, unless a sample shows the constants to be more.
  if (order == nullptr && matches < predicate->log_count && predicate->count >= kLeastToSample)
    matches = std::max(matches, sample(*predicate, args));
  return matches;
}

// The logarithm of how many rows have the constants among `args`, or -inf if it can't tell.
float Selectivity::sample(const FactIndex::Predicate& predicate, Span<SlotId> args) const {
  const FactIndex::Rows rows = world_.facts.all(predicate);
  uint32_t fitting = UINT32_MAX;  // a bit for each row of the sample
  for (uint32_t i = 0; i < args.size(); ++i) {
    const Slot& slot = query_.slots[args[i]];
    if (slot.kind != Slot::Kind::kConstant) continue;
    for (uint32_t left = fitting; left != 0; left &= left - 1) {
      const uint32_t bit = __builtin_ctz(left);
      // Steps of the golden ratio, which no period in the facts can follow.
      const uint32_t fraction = bit * 0x9E3779B9U;
      const uint32_t row = rows[(uint64_t{fraction} * rows.size()) >> 32];
      if (world_.facts.cells()[row + 1 + i] != slot.content) fitting &= ~(1U << bit);
    }
  }
  if (fitting == UINT32_MAX || fitting == 0) return -HUGE_VALF;
  return predicate.log_count + std::log2(static_cast<float>(__builtin_popcount(fitting)) / 32);
}

}  // namespace generalize
