// Tests go first, since they can only prune; then conditions with one match at most; then those
// that are linked to what has been bound, which keeps an independent part of the query together.
// The number of matches is estimated as if arguments were independent. Any order is sound.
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
constexpr float kUnlinkedRank = 768;
// A call into the host counts as a lookup with two matches.
constexpr float kCallMatches = 1;

class Orderer {
 public:
  Orderer(const Query& query, const World& world)
      : query_(query),
        budget_(world.budget),
        items_(query.outermost.size()),
        first_use_(query.slots.size(), kNowhere) {
    uses_.reserve(query.variables.size());
    heap_.reserve(2 * items_.size());
    turns_.reserve(items_.size());
    Selectivity selectivity(query, world);
    std::vector<uint8_t> is_from_call(query.has_calls ? query.slots.size() : 0);
    for (uint32_t i = 0; i < items_.size(); ++i) {
      const Condition& condition = this->condition(i);
      Item& item = items_[i];
      const bool is_lookup = condition.kind == Condition::Kind::kLookup;
      item.calls = calls(query.outermost[i]);
      item.matches = is_lookup ? selectivity.measure(condition) : item.calls ? kCallMatches : 0;
      const size_t input_count = query.inputs(condition).size();
      size_t at = 0;
      for (const SlotId variable : query.all_variables(condition)) {
        budget_.poll();
        const bool is_needed = at++ < input_count || (query.has_calls && is_from_call[variable]);
        const float gain = is_lookup ? selectivity.gain(variable) : 0;
        if (variable < query.given_count) {
          item.matches -= gain;
        } else if (query.slots[variable].is_shared) {
          ++(is_needed ? item.missing : item.unbound);
          uses_.push_back({i, first_use_[variable], gain, is_needed});
          first_use_[variable] = static_cast<uint32_t>(uses_.size() - 1);
          if (item.calls && !is_needed) is_from_call[variable] = 1;
        }
      }
    }
  }

  std::vector<Turn> run() {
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
    float gain;
    bool is_needed;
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
    if (item.calls && i > first_unplaced_) {
      if (condition(i).kind == Condition::Kind::kCall && !std::exchange(item.is_previewed, true))
        turns_.push_back({query_.outermost[i], true});
      return;
    }
    const float base = item.unbound == 0              ? kTestRank
                       : item.matches <= kDeterminate ? kDeterminateRank
                       : item.is_linked               ? kLinkedRank
                                                      : kUnlinkedRank;
    const float rank = base + std::clamp(item.matches, -100.0F, 100.0F) + 128;
    uint32_t bits = 0;  // positive floats are ordered as their bits are
    std::memcpy(&bits, &rank, sizeof bits);
    heap_.push_back(pair_key(bits, i));
    std::push_heap(heap_.begin(), heap_.end(), std::greater<>());
  }

  void place(uint32_t i) {
    items_[i].is_placed = true;
    if (!turns_.empty() && turns_.back().condition == query_.outermost[i]) turns_.pop_back();
    turns_.push_back({query_.outermost[i]});
    const uint32_t was_first = first_unplaced_;
    while (first_unplaced_ < items_.size() && items_[first_unplaced_].is_placed) ++first_unplaced_;
    for (const SlotId variable : query_.outputs(condition(i))) {
      for (uint32_t at = std::exchange(first_use_[variable], kNowhere); at != kNowhere;
           at = uses_[at].next) {
        budget_.poll(32);
        Item& item = items_[uses_[at].item];
        --(uses_[at].is_needed ? item.missing : item.unbound);
        item.matches -= uses_[at].gain;
        item.is_linked = true;
        offer(uses_[at].item);
      }
    }
    if (first_unplaced_ != was_first && first_unplaced_ < items_.size() &&
        items_[first_unplaced_].calls) {
      offer(first_unplaced_);
    }
  }

  const Query& query_;
  Budget& budget_;
  std::vector<Item> items_;
  std::vector<uint32_t> first_use_;  // by variable
  std::vector<Use> uses_;
  std::vector<uint64_t> heap_;  // ranks only fall, so an item's best entry comes out first
  uint32_t first_unplaced_ = 0;
  std::vector<Turn> turns_;
};

}  // namespace

std::vector<Turn> order_conditions(const Query& query, const World& world) {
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
  if (const std::vector<Law>* spellings = spellings_of(world_.terms.spellings(), symbol)) {
    for (size_t i = 0; i < spellings->size() && predicate == nullptr; ++i) {
      predicate = world_.facts.predicate((*spellings)[i].right);
      order = (*spellings)[i].order.data();
    }
  }
  if (predicate == nullptr) return -HUGE_VALF;
  const Span<SlotId> args = query_.args_of(lookup.pattern);
  for (uint32_t i = 0; i < args.size(); ++i)
    gains_[args[order != nullptr ? order[i] : i]] += world_.facts.information(*predicate, i);
  float matches = std::log2(static_cast<float>(predicate->count));
  for (SlotId slot = lookup.pattern; slot-- > lookup.first_slot;) {
    if (query_.slots[slot].kind == Slot::Kind::kConstant) matches -= gains_[slot];
    for (const SlotId arg : query_.args_of(slot))
      gains_[arg] += gains_[slot] / static_cast<float>(query_.slots[slot].arity);
  }
  return matches;
}

}  // namespace generalize
