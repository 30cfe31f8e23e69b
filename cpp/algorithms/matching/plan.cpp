// Compiles conditions into instructions, and prepares graph-based backjumping.
//
// An instruction depends on those that bind what it reads. If it has no match at all, only the
// latest of them can change that, and this is its culprit. If it runs out of matches, those matches
// failed further on, so what the later instructions depend on may be to blame as well. The latest
// of all these is its ancestor, its parent in the elimination tree. In both cases, the instructions
// that are jumped over bind nothing that had a part in the failure.
//
// Injectivity and order tie all instructions together. Under them, and inside a negation, the
// search goes back chronologically.
#include "algorithms/matching/plan.h"

#include <algorithm>
#include <cassert>

#include "base/techniques.h"

namespace generalize {
namespace {

// More places in a key make buckets little smaller, and indexes more numerous.
constexpr size_t kMostKeyPlaces = 4;
// This bounds the work of finding known terms inside the arguments of one literal.
constexpr size_t kMostInnerPlaces = 32;

}  // namespace

Plan::Plan(const Query& planned, Demands wanted, World& world)
    : query(planned),
      demands(wanted),
      instructions(world.budget),
      ways(world.budget),
      moves(world.budget),
      keyed(world.budget),
      bound(world.budget),
      world_(world),
      jumps_back_(!wanted.ordered && !wanted.matching.injective &&
                  world.budget.uses(Technique::kBackjumping)),
      binders_(planned.slots.size(), kUnbound) {
  instructions.reserve(query.conditions.size() + 2);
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

uint32_t Plan::add_routine(Span<OrderEntry> order, Span<SlotId> known) {
  const auto first = static_cast<uint32_t>(instructions.size());
  previous_ = last_lookup_ = kNowhere;
  for (const SlotId slot : known) {
    binders_[slot] = kBeforeAll;
    touched_.push_back(slot);
  }
  for (const OrderEntry entry : order) {
    const Condition& condition = query.conditions[entry.condition];
    const uint32_t before = previous_;
    const size_t first_instruction = instructions.size();
    const size_t first_bound = bound.size();
    if (entry.is_preview) {
      begin_instruction(Instruction::Kind::kPreview, entry.condition);
    } else if (condition.kind == Condition::Kind::kNot) {
      add_negation(entry.condition);
    } else {
      add_condition(entry.condition);
    }
    // If a condition binds nothing that is read later, another match of it can't help, so the
    // search never goes back to it. When order counts, its first match leaves the most room for the
    // rest, unless it has several ways: then the first that is found need not have the earliest
    // position.
    const Instruction& root = instructions[first_instruction];
    const bool matters = demands.all_positions ||
                         (demands.ordered && root.last_way - root.first_way > 1) ||
                         std::any_of(bound.begin() + first_bound, bound.end(), [&](SlotId slot) {
                           return demands.matching.injective || query.slots[slot].is_shared;
                         });
    if (!matters) previous_ = before;
  }
  begin_instruction(Instruction::Kind::kDone, kNowhere);
  link_ancestors(first);
  count_techniques(first);
  for (const SlotId slot : touched_) binders_[slot] = kUnbound;
  touched_.clear();
  return first;
}

void Plan::count_techniques(uint32_t first) {
  uint32_t shortcuts = 0;
  uint32_t indexed = 0;
  for (const Instruction* instruction = &instructions[first];
       instruction->kind != Instruction::Kind::kDone; ++instruction) {
    if (instruction->culprit != instruction->previous) ++shortcuts;
    if (instruction->first_way != instruction->last_way &&
        ways[instruction->first_way].key != nullptr)
      ++indexed;
  }
  if (jumps_back_) world_.budget.count(Technique::kBackjumping, shortcuts);
  if (indexed > 0) world_.budget.count(Technique::kFactIndexes, indexed);
}

// Compiles an outermost negation, with all inside it in the written order.
void Plan::add_negation(uint32_t number) {
  Unleased<uint32_t> open;
  for (uint32_t at = number; at <= query.conditions[number].end; ++at) {
    const Condition::Kind kind = query.conditions[at].kind;
    if (kind == Condition::Kind::kNot) {
      open.push_back(static_cast<uint32_t>(instructions.size()));
      begin_instruction(Instruction::Kind::kNot, at);
      ++negations_;
    } else if (kind == Condition::Kind::kEndNot) {
      instructions[open.back()].other_end = static_cast<uint32_t>(instructions.size());
      previous_ = open.back();
      begin_instruction(Instruction::Kind::kEndNot, at).other_end = open.back();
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
    add_match(Instruction::Kind::kLookup, number, condition.pattern);
    instructions.back().lookup_before = std::exchange(last_lookup_, previous_);
  } else if (condition.kind == Condition::Kind::kCompare) {
    begin_instruction(Instruction::Kind::kCompare, number);
  } else {
    const bool is_call = condition.kind == Condition::Kind::kCall;
    const Span<SlotId> slots = is_call ? query.outputs(condition) : Span(&condition.pattern, 1);
    begin_instruction(is_call ? Instruction::Kind::kCall : Instruction::Kind::kCopy, number);
    add_moves(slots, nullptr, 0, {});
    bind(slots);
  }
  // An argument that is a compound has been bound whole, and must still be matched with its
  // pattern.
  while (!packed_.empty()) {
    const SlotId compound = packed_.back();
    packed_.pop_back();
    add_match(Instruction::Kind::kUnpack, number, compound);
  }
}

Instruction& Plan::begin_instruction(Instruction::Kind kind, uint32_t condition) {
  world_.budget.poll(128);
  Instruction instruction{kind};
  instruction.condition = condition;
  instruction.first_way = instruction.last_way = static_cast<uint32_t>(ways.size());
  instruction.first_bound = instruction.last_bound = static_cast<uint32_t>(bound.size());
  instruction.previous = std::exchange(previous_, instructions.size());
  if (negations_ > 0 || !jumps_back_)
    instruction.culprit = instruction.ancestor = instruction.previous;
  instruction.is_negated = negations_ > 0 || kind == Instruction::Kind::kNot;
  instructions.push_back(instruction);
  first_dependent_.push_back(kNowhere);
  if (kind != Instruction::Kind::kDone && kind != Instruction::Kind::kUnpack) {
    for (const SlotId input : query.inputs(query.conditions[condition])) depend_on(input);
  }
  return instructions.back();
}

void Plan::add_match(Instruction::Kind kind, uint32_t condition, SlotId pattern) {
  begin_instruction(kind, condition).slot = pattern;
  if (kind == Instruction::Kind::kUnpack) depend_on(pattern);
  const Span<SlotId> args = query.args_of(pattern);
  const auto add_way = [&](Symbol symbol, const uint32_t* permutation) {
    Way way{symbol};
    if (kind == Instruction::Kind::kLookup) {
      way.predicate = world_.facts.predicate(symbol);
      if (way.predicate == nullptr) return;
      if (world_.budget.uses(Technique::kFactIndexes)) choose_key(way, args, permutation);
    }
    add_moves(args, permutation, kind == Instruction::Kind::kLookup ? 1 : 0, way);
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

// Adds a way whose moves match `slots`, permuted by `permutation` if that is not null. Comparisons
// with what is known come first, so that a row that does not fit is refused before anything is
// bound. A variable that comes twice is bound the first time and compared the second.
void Plan::add_moves(Span<SlotId> slots, const uint32_t* permutation, uint32_t first_offset,
                     Way way) {
  const auto at = [&](uint32_t offset) {
    return slots[permutation != nullptr ? permutation[offset] : offset];
  };
  way.first_move = static_cast<uint32_t>(moves.size());
  for (uint32_t i = 0; i < slots.size(); ++i) {
    if (is_known(at(i))) moves.push_back({first_offset + i, at(i), 0});
  }
  constexpr uint32_t kBoundHere = kBeforeAll - 1;
  for (uint32_t i = 0; i < slots.size(); ++i) {
    const bool binds = !is_known(at(i));
    if (binds) binders_[at(i)] = kBoundHere;
    if (binders_[at(i)] == kBoundHere) moves.push_back({first_offset + i, at(i), binds});
  }
  for (const SlotId slot : slots) {
    if (binders_[slot] == kBoundHere) binders_[slot] = kUnbound;
  }
  way.last_move = static_cast<uint32_t>(moves.size());
  ways.push_back(way);
  ++instructions.back().last_way;
}

// Records that the last instruction binds those of the slots that are unknown, and reads the
// others.
void Plan::bind(Span<SlotId> slots) {
  for (const SlotId slot : slots) {
    if (is_known(slot)) {
      depend_on(slot);
      continue;
    }
    binders_[slot] = static_cast<uint32_t>(instructions.size() - 1);
    touched_.push_back(slot);
    if (query.slots[slot].kind == Slot::Kind::kCompound) {
      packed_.push_back(slot);
    } else {
      bound.push_back(slot);
    }
  }
  instructions.back().last_bound = static_cast<uint32_t>(bound.size());
}

// Picks the index for a lookup: on all places whose values are known, or else on the most
// informative. It does not look below a symbol that has laws, whose arguments may be permuted.
void Plan::choose_key(Way& way, Span<SlotId> args, const uint32_t* permutation) {
  places_.clear();
  chosen_.clear();
  for (uint32_t i = 0; i < args.size(); ++i) {
    places_.push_back({args[permutation != nullptr ? permutation[i] : i], kNowhere, i,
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

// Asks for a key on the first `count` chosen places. Gives false if the facts refuse it.
bool Plan::try_key(Way& way, size_t count) {
  key_places_.clear();
  for (size_t i = 0; i < count; ++i) {
    const size_t first = key_places_.size();
    for (uint32_t at = chosen_[i];; at = places_[at].parent) {
      key_places_.push_back(places_[at].argument);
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

// Records that the last instruction reads the slot.
void Plan::depend_on(SlotId slot) {
  const uint32_t binder = binders_[slot];
  const auto current = static_cast<uint32_t>(instructions.size() - 1);
  if (binder >= current || negations_ > 0 || !jumps_back_) return;
  Instruction& instruction = instructions.back();
  if (instruction.culprit == kNowhere || instruction.culprit < binder) instruction.culprit = binder;
  dependents_.push_back({current, first_dependent_[binder]});
  first_dependent_[binder] = static_cast<uint32_t>(dependents_.size() - 1);
}

// Builds the elimination tree by Liu's algorithm, from the last instruction to the first: each
// becomes the parent of the roots of the trees that hold its dependents. A list of dependents is
// walked once, so its head is then reused as a pointer towards the root, with path compression.
void Plan::link_ancestors(uint32_t first) {
  Array<uint32_t>& roots = first_dependent_;
  for (auto instruction = static_cast<uint32_t>(instructions.size()); instruction-- > first;) {
    for (uint32_t at = std::exchange(roots[instruction], instruction); at != kNowhere;
         at = dependents_[at].next) {
      world_.budget.poll();
      for (uint32_t below = dependents_[at].instruction; below != instruction;) {
        const uint32_t above = std::exchange(roots[below], instruction);
        if (above == below) instructions[below].ancestor = instruction;
        below = above == below ? instruction : above;
      }
    }
  }
  dependents_.clear();
}

}  // namespace generalize
