// Failure goes back by graph-based backjumping. A step depends on those that bind what it reads. If
// it has no match at all, only the latest of them can help. If it runs out of matches, the steps
// that depend on it may be to blame as well, so the search goes to its parent in the elimination
// tree. The steps in between bind nothing that had a part in the failure.
//
// Injectivity and order tie all steps together, so under them failure goes back chronologically.
#include "algorithms/matching/plan.h"

#include <algorithm>
#include <cassert>

namespace generalize {
namespace {

// More places in a key make buckets little smaller, and indexes more numerous.
constexpr size_t kMostKeyPlaces = 4;
// Bounds the work of finding known terms inside the arguments of one literal.
constexpr size_t kMostInnerPlaces = 32;

}  // namespace

Plan::Plan(const Query& planned, Demands wanted, World& world)
    : query(planned),
      demands(wanted),
      steps(world.budget),
      ways(world.budget),
      moves(world.budget),
      keyed(world.budget),
      bound(world.budget),
      world_(world),
      binders_(planned.slots.size(), kUnbound) {
  steps.reserve(query.conditions.size() + 2);
  ways.reserve(query.conditions.size());
  moves.reserve(query.args.size());
  keyed.reserve(query.args.size());
  bound.reserve(query.slots.size());
  touched_.reserve(query.slots.size());
  first_dependent_.reserve(query.conditions.size() + 2);
  dependents_.reserve(query.args.size());
  places_.reserve(16);
  chosen_.reserve(16);
  key_places_.reserve(16);
}

uint32_t Plan::add_routine(Span<Turn> turns, Span<SlotId> known) {
  const auto first = static_cast<uint32_t>(steps.size());
  previous_ = last_lookup_ = kNowhere;
  for (const SlotId slot : known) {
    binders_[slot] = kBeforeAll;
    touched_.push_back(slot);
  }
  for (const Turn turn : turns) {
    const Condition& condition = query.conditions[turn.condition];
    const uint32_t before = previous_;
    const size_t first_step = steps.size();
    const size_t first_bound = bound.size();
    if (turn.is_preview) {
      begin_step(Step::Kind::kPreview, turn.condition);
    } else if (condition.kind == Condition::Kind::kNot) {
      add_negation(turn.condition);
    } else {
      add_condition(turn.condition);
    }
    // No other match of a condition that binds nothing of use can help. In order, its first match
    // leaves the most room, but under laws the first that is found need not be the first.
    const Step& root = steps[first_step];
    const bool matters = demands.all_positions ||
                         (demands.ordered && root.last_way - root.first_way > 1) ||
                         std::any_of(bound.begin() + first_bound, bound.end(), [&](SlotId slot) {
                           return demands.matching.injective || query.slots[slot].is_shared;
                         });
    if (!matters) previous_ = before;
  }
  begin_step(Step::Kind::kDone, kNowhere);
  link_ancestors(first);
  for (const SlotId slot : touched_) binders_[slot] = kUnbound;
  touched_.clear();
  return first;
}

void Plan::add_negation(uint32_t number) {
  Array<uint32_t> open;
  for (uint32_t at = number; at <= query.conditions[number].end; ++at) {
    const Condition::Kind kind = query.conditions[at].kind;
    if (kind == Condition::Kind::kNot) {
      open.push_back(static_cast<uint32_t>(steps.size()));
      begin_step(Step::Kind::kNot, at);
      ++negations_;
    } else if (kind == Condition::Kind::kEndNot) {
      steps[open.back()].other = static_cast<uint32_t>(steps.size());
      previous_ = open.back();
      begin_step(Step::Kind::kEndNot, at).other = open.back();
      previous_ = open.back();
      open.pop_back();
      --negations_;
    } else {
      add_condition(at);
    }
  }
}

void Plan::add_condition(uint32_t number) {
  const Condition& condition = query.conditions[number];
  if (condition.kind == Condition::Kind::kLookup) {
    add_match(Step::Kind::kLookup, number, condition.pattern);
    steps.back().other = std::exchange(last_lookup_, previous_);
  } else if (condition.kind == Condition::Kind::kCompare) {
    begin_step(Step::Kind::kCompare, number);
  } else {
    const bool is_call = condition.kind == Condition::Kind::kCall;
    const Span<SlotId> slots = is_call ? query.outputs(condition) : Span(&condition.pattern, 1);
    begin_step(is_call ? Step::Kind::kCall : Step::Kind::kCopy, number);
    add_moves(slots, nullptr, 0, {});
    bind(slots);
  }
  while (!packed_.empty()) {
    const SlotId compound = packed_.back();
    packed_.pop_back();
    add_match(Step::Kind::kUnpack, number, compound);
  }
}

Step& Plan::begin_step(Step::Kind kind, uint32_t condition) {
  world_.budget.poll(128);
  Step step{kind, condition};
  step.first_way = step.last_way = static_cast<uint32_t>(ways.size());
  step.first_bound = step.last_bound = static_cast<uint32_t>(bound.size());
  step.previous = std::exchange(previous_, steps.size());
  if (negations_ > 0 || demands.ordered || demands.matching.injective)
    step.culprit = step.ancestor = step.previous;
  step.is_negated = negations_ > 0 || kind == Step::Kind::kNot;
  steps.push_back(step);
  first_dependent_.push_back(kNowhere);
  if (kind != Step::Kind::kDone && kind != Step::Kind::kUnpack) {
    for (const SlotId input : query.inputs(query.conditions[condition])) depend_on(input);
  }
  return steps.back();
}

void Plan::add_match(Step::Kind kind, uint32_t condition, SlotId pattern) {
  begin_step(kind, condition).slot = pattern;
  if (kind == Step::Kind::kUnpack) depend_on(pattern);
  const Span<SlotId> args = query.args_of(pattern);
  const auto add_way = [&](Symbol symbol, const uint32_t* order) {
    Way way{symbol};
    if (kind == Step::Kind::kLookup) {
      way.predicate = world_.facts.predicate(symbol);
      if (way.predicate == nullptr) return;
      choose_key(way, args, order);
    }
    add_moves(args, order, kind == Step::Kind::kLookup ? 1 : 0, way);
  };
  const Symbol symbol = query.slots[pattern].content;
  if (const Array<Law>* spellings = spellings_of(world_.terms.spellings(), symbol)) {
    for (const Law& spelling : *spellings) {
      world_.budget.poll_or_throw(256);
      add_way(spelling.right, spelling.order.data());
    }
  } else {
    add_way(symbol, nullptr);
  }
  bind(args);
}

// Comparisons with what is known come first, since they need nothing of the others.
void Plan::add_moves(Span<SlotId> slots, const uint32_t* order, uint32_t first_place, Way way) {
  const auto at = [&](uint32_t place) { return slots[order != nullptr ? order[place] : place]; };
  way.first_move = static_cast<uint32_t>(moves.size());
  for (uint32_t i = 0; i < slots.size(); ++i) {
    if (is_known(at(i))) moves.push_back({first_place + i, at(i), 0});
  }
  constexpr uint32_t kBoundHere = kBeforeAll - 1;
  for (uint32_t i = 0; i < slots.size(); ++i) {
    const bool binds = !is_known(at(i));
    if (binds) binders_[at(i)] = kBoundHere;
    if (binders_[at(i)] == kBoundHere) moves.push_back({first_place + i, at(i), binds});
  }
  for (const SlotId slot : slots) {
    if (binders_[slot] == kBoundHere) binders_[slot] = kUnbound;
  }
  way.last_move = static_cast<uint32_t>(moves.size());
  ways.push_back(way);
  ++steps.back().last_way;
}

void Plan::bind(Span<SlotId> slots) {
  for (const SlotId slot : slots) {
    if (is_known(slot)) {
      depend_on(slot);
      continue;
    }
    binders_[slot] = static_cast<uint32_t>(steps.size() - 1);
    touched_.push_back(slot);
    if (query.slots[slot].kind == Slot::Kind::kCompound) {
      packed_.push_back(slot);
    } else {
      bound.push_back(slot);
    }
  }
  steps.back().last_bound = static_cast<uint32_t>(bound.size());
}

// Under a symbol that has laws, no argument has a fixed place.
void Plan::choose_key(Way& way, Span<SlotId> args, const uint32_t* order) {
  places_.clear();
  chosen_.clear();
  for (uint32_t i = 0; i < args.size(); ++i) {
    places_.push_back({args[order != nullptr ? order[i] : i], kNowhere, i,
                       world_.facts.information(*way.predicate, i)});
  }
  for (uint32_t at = 0; at < places_.size(); ++at) {
    const Place place = places_[at];
    const Slot& slot = query.slots[place.slot];
    if (is_known(place.slot)) {
      chosen_.push_back(at);
    } else if (slot.kind == Slot::Kind::kCompound &&
               spellings_of(world_.terms.spellings(), slot.content) == nullptr) {
      for (uint32_t i = 0; i < slot.arity && places_.size() < args.size() + kMostInnerPlaces; ++i)
        places_.push_back({query.args_of(place.slot)[i], at, i, place.information});
    }
  }
  if (chosen_.size() <= kMostKeyPlaces && try_key(way, chosen_.size())) return;
  std::stable_sort(chosen_.begin(), chosen_.end(), [&](uint32_t a, uint32_t b) {
    return places_[a].information > places_[b].information;
  });
  if (chosen_.size() > kMostKeyPlaces && try_key(way, kMostKeyPlaces)) return;
  if (chosen_.size() > 1) try_key(way, 1);
}

// On the first `count` places that are chosen.
bool Plan::try_key(Way& way, size_t count) {
  key_places_.clear();
  for (size_t i = 0; i < count; ++i) {
    const size_t first = key_places_.size();
    for (uint32_t at = chosen_[i];; at = places_[at].parent) {
      key_places_.push_back(places_[at].position);
      if (places_[at].parent == kNowhere) break;
      key_places_.push_back(query.slots[places_[places_[at].parent].slot].content);
    }
    std::reverse(key_places_.data() + first, key_places_.data() + key_places_.size());
    key_places_.push_back(FactIndex::kEndOfPlace);
  }
  way.key = world_.facts.key(*way.predicate, key_places_);
  if (way.key == nullptr) return false;
  way.first_keyed = static_cast<uint32_t>(keyed.size());
  for (size_t i = 0; i < count; ++i) {
    keyed.push_back(places_[chosen_[i]].slot);
    depend_on(keyed.back());
  }
  way.last_keyed = static_cast<uint32_t>(keyed.size());
  return true;
}

void Plan::depend_on(SlotId slot) {
  const uint32_t binder = binders_[slot];
  const auto current = static_cast<uint32_t>(steps.size() - 1);
  if (binder >= current || negations_ > 0 || demands.ordered || demands.matching.injective) return;
  Step& step = steps.back();
  if (step.culprit == kNowhere || step.culprit < binder) step.culprit = binder;
  dependents_.push_back({current, first_dependent_[binder]});
  first_dependent_[binder] = static_cast<uint32_t>(dependents_.size() - 1);
}

// Liu's algorithm, from the last step to the first. A list of dependents is walked once, and its
// place then holds the way to the root of the step's tree so far.
void Plan::link_ancestors(uint32_t first) {
  Array<uint32_t>& roots = first_dependent_;
  for (auto step = static_cast<uint32_t>(steps.size()); step-- > first;) {
    for (uint32_t at = std::exchange(roots[step], step); at != kNowhere;
         at = dependents_[at].next) {
      world_.budget.poll();
      for (uint32_t below = dependents_[at].step; below != step;) {
        const uint32_t above = std::exchange(roots[below], step);
        if (above == below) steps[below].ancestor = step;
        below = above == below ? step : above;
      }
    }
  }
  dependents_.clear();
}

}  // namespace generalize
