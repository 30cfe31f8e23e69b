#include "algorithms/matching/search.h"

#include <algorithm>
#include <cassert>

#include "algorithms/matching/arithmetic.h"

namespace generalize {
namespace {

// What a call into the host takes of an allowance: about as long as trying this many rows.
constexpr int64_t kRowsPerCall = 8;

constexpr int64_t kRowsPerPoll = 1024;

// Under injectivity, the values of the first few variables are compared, and the rest are hashed.
constexpr uint32_t kScannedTakers = 4;

constexpr Outcome outcome_of(bool holds) { return holds ? Outcome::kYes : Outcome::kNo; }

}  // namespace

Search::Search(const Plan& plan, World& world, bool is_tentative)
    : plan_(plan),
      world_(world),
      is_tentative_(is_tentative),
      is_restricted_(plan.demands.ordered || plan.demands.matching.injective ||
                     plan.demands.matching.relation == Relation::kRenaming ||
                     !world.terms.spellings().empty()),
      values_(plan.query.slots.size()),
      frames_(world.budget),
      takers_(world.budget) {
  for (size_t slot = 0; slot < values_.size(); ++slot)
    values_[slot] = plan.query.slots[slot].content;
}

void Search::start(uint32_t routine) {
  assert(open_calls_.empty());
  if (frames_.size() < plan_.steps.size()) {
    frames_.resize(plan_.steps.size());
    if (plan_.query.has_calls) cursors_.resize(frames_.size());
    if (plan_.demands.ordered || !world_.terms.spellings().empty())
      matches_.resize(frames_.size(), decltype(matches_)::value_type(world_.budget));
  }
  at_ = routine;
  first_bound_ = plan_.steps[routine].first_bound;
  is_fresh_ = true;
  solved_below_ = 0;
}

void Search::go_back_to(uint32_t step) {
  close_calls(step);
  at_ = step;
  is_fresh_ = false;
  // Why that choice fails is not known, so any earlier one may be to blame.
  if (step != kNowhere) solved_below_ = step + 1;
}

// The state is kept in locals, since any store to values_ might otherwise change it.
Outcome Search::run(int64_t& allowance) {
  const Step* steps = plan_.steps.data();
  Frame* frames = frames_.data();
  uint32_t at = at_;
  bool is_fresh = is_fresh_;
  int64_t left = allowance;
  Outcome outcome = Outcome::kNo;
  while (at != kNowhere) {
    const Step& step = steps[at];
    if (is_fresh) {
      if (step.kind == Step::Kind::kDone) {
        solved_below_ = at;
        at = step.previous;
        is_fresh = false;
        close_calls(at);
        outcome = Outcome::kYes;
        break;
      }
      if (--left < 0) {
        outcome = Outcome::kUnfinished;
        break;
      }
      if (entries_++ % kEntriesPerStep == 0) world_.budget.step_or_throw(16 * kEntriesPerStep);
      solved_below_ = std::min(solved_below_, at);
    }
    if (step.kind == Step::Kind::kLookup && !is_restricted_) {
      outcome = outcome_of(look_up_plainly(step, frames[at], is_fresh, left));
    } else {
      at_ = at;
      outcome = advance(step, frames[at], is_fresh);
      at = at_;
      left -= std::exchange(tried_, 0);
      if (outcome == Outcome::kAskHost) break;
    }
    if (outcome == Outcome::kYes) {
      is_fresh = true;
      ++at;
    } else {
      at = at < solved_below_ ? step.previous : is_fresh ? step.culprit : step.ancestor;
      is_fresh = false;
      close_calls(at);
    }
  }
  at_ = at;
  is_fresh_ = is_fresh;
  allowance = left;
  return outcome;
}

Outcome Search::advance(const Step& step, Frame& frame, bool is_fresh) {
  const Condition& condition = plan_.query.conditions[step.condition];
  if (is_fresh && !matches_.empty()) matches_[at_].clear();
  switch (step.kind) {
    case Step::Kind::kLookup:
      return outcome_of(look_up(step, frame, is_fresh));
    case Step::Kind::kUnpack:
      return outcome_of(unpack(step, frame, is_fresh));
    case Step::Kind::kCall:
      return call(step, is_fresh);
    case Step::Kind::kCopy:
      if (!is_fresh) return Outcome::kNo;
      return outcome_of(apply(plan_.ways[step.first_way],
                              [value = build(condition)](uint32_t) { return value; }));
    case Step::Kind::kCompare:
      return is_fresh ? compare(condition) : Outcome::kNo;
    case Step::Kind::kPreview:
      return outcome_of(is_fresh && !world_.answers->is_known_to_fail(build(condition)));
    case Step::Kind::kNot:
      // `way` counts its visits. The second comes when what is inside has failed.
      frame.way = is_fresh ? 0 : frame.way + 1;
      if (frame.way == 1) at_ = step.other;
      return outcome_of(frame.way < 2);
    default:
      assert(step.kind == Step::Kind::kEndNot);
      frames_[step.other].way = 1;
      return Outcome::kNo;
  }
}

template <class Values>
bool Search::apply(const Way& way, const Values& value_at) {
  TermId* values = values_.data();
  const Move* last = plan_.moves.data() + way.last_move;
  for (const Move* move = plan_.moves.data() + way.first_move; move != last; ++move) {
    const TermId value = value_at(move->place);
    if (move->binds) {
      values[move->slot] = value;
    } else if (values[move->slot] != value) {
      return false;
    }
  }
  return true;
}

inline FactIndex::Rows Search::candidates(const Way& way) {
  if (way.key == nullptr) return world_.facts.all(*way.predicate);
  const SlotId* keyed = plan_.keyed.data();
  uint64_t hash = hash_in(0, values_[keyed[way.first_keyed]]);
  for (uint32_t i = way.first_keyed + 1; i < way.last_keyed; ++i)
    hash = hash_in(hash, values_[keyed[i]]);
  return world_.facts.candidates(*way.key, hash, world_.budget);
}

// With one way at most, and no match that is refused.
inline bool Search::look_up_plainly(const Step& step, Frame& frame, bool is_fresh,
                                    int64_t& allowance) {
  if (step.first_way == step.last_way) return false;
  const Way& way = plan_.ways[step.first_way];
  const FactIndex::Rows rows =
      is_fresh ? candidates(way) : FactIndex::Rows(frame.next, frame.last - frame.next);
  for (const uint32_t* next = rows.begin(); next != rows.end();) {
    const TermId* row = world_.facts.cells() + *next++;
    if (--allowance % kRowsPerPoll == 0) world_.budget.poll_or_throw(4 * kRowsPerPoll);
    if (!apply(way, [row](uint32_t place) { return row[place]; })) continue;
    values_[step.slot] = row[0];
    frame.next = next;
    frame.last = rows.end();
    return true;
  }
  return false;
}

void Search::find_rows(const Step& step, Frame& frame) {
  const FactIndex::Rows rows = candidates(plan_.ways[frame.way]);
  frame.next = frame.first = frame.turn = rows.begin();
  frame.last = rows.end();
  if (step.other == kNowhere) return;
  if (plan_.demands.ordered) {
    const TermId taken = values_[plan_.steps[step.other].slot];
    frame.next = std::partition_point(
        frame.next, frame.last, [&](uint32_t row) { return world_.facts.cells()[row] <= taken; });
  } else if (const Frame& before = frames_[step.other]; plan_.demands.matching.injective &&
                                                        before.first == frame.first &&
                                                        before.next <= frame.last) {
    // The rows before those of the last lookup are likely to be taken.
    frame.next = frame.turn = before.next;
  }
}

bool Search::look_up(const Step& step, Frame& frame, bool is_fresh) {
  if (is_fresh) {
    frame.way = step.first_way;
    if (frame.way == step.last_way) return false;
    find_rows(step, frame);
  }
  const TermId* cells = world_.facts.cells();
  for (;;) {
    const Way& way = plan_.ways[frame.way];
    while (frame.next != frame.last) {
      const TermId* row = cells + *frame.next++;
      ++tried_;
      world_.budget.poll_or_throw(4);
      if (!apply(way, [row](uint32_t place) { return row[place]; })) continue;
      values_[step.slot] = row[0];
      if (admits(step)) return true;
    }
    if (frame.turn != frame.first) {
      frame.next = frame.first;
      frame.last = std::exchange(frame.turn, frame.first);
    } else if (frame.way + 1 == step.last_way) {
      return false;
    } else {
      ++frame.way;
      find_rows(step, frame);
    }
  }
}

bool Search::unpack(const Step& step, Frame& frame, bool is_fresh) {
  const TermLayer& terms = world_.terms;
  const TermId term = values_[step.slot];
  const Symbol symbol = terms.symbol(term);
  if (is_fresh) frame.way = step.first_way;
  while (frame.way < step.last_way) {
    const Way& way = plan_.ways[frame.way++];
    world_.budget.poll();
    if (way.symbol == symbol &&
        apply(way, [&](uint32_t place) { return terms.arg(term, place); }) &&
        (!is_restricted_ || admits(step))) {
      return true;
    }
  }
  return false;
}

bool Search::admits(const Step& step) {
  const Matching matching = plan_.demands.matching;
  for (uint32_t i = step.first_bound; i < step.last_bound; ++i) {
    const TermId value = values_[plan_.bound[i]];
    if (matching.relation == Relation::kRenaming && !world_.terms.is_variable(value)) return false;
    if (!matching.injective) continue;
    const uint32_t scanned = std::min(i, first_bound_ + kScannedTakers);
    for (uint32_t earlier = first_bound_; earlier < scanned; ++earlier) {
      if (values_[plan_.bound[earlier]] == value) return false;
    }
    if (i < first_bound_ + kScannedTakers) continue;
    // An entry may be stale, so none needs to be taken back.
    uint32_t& taker = *takers_.insert(value, i).first;
    if (taker < i && taker >= first_bound_ && values_[plan_.bound[taker]] == value) return false;
    taker = i;
  }
  if (step.kind == Step::Kind::kLookup) {
    if (plan_.demands.all_positions) return true;
    if (plan_.demands.ordered) return is_new_match(step);
  }
  return step.last_way - step.first_way == 1 || is_new_match(step);
}

// Two spellings or two equal literals may bind the same values, and k such steps would repeat all
// that follows 2^k times. The matches so far are kept as a trie.
bool Search::is_new_match(const Step& step) {
  auto& trie = matches_[at_];
  std::pair<uint32_t, uint32_t>* node = nullptr;  // its number, and the earliest position
  const auto descend = [&](TermId value) {
    const uint64_t edge = pair_key(node != nullptr ? node->first : kNowhere, value);
    node = trie.insert(edge, {static_cast<uint32_t>(trie.size()), kNowhere}).first;
  };
  for (const SlotId arg : plan_.query.args_of(step.slot)) descend(values_[arg]);
  descend(kNoTerm);
  const bool has_position = plan_.demands.ordered && step.kind == Step::Kind::kLookup;
  const uint32_t position = has_position ? values_[step.slot] : 0;
  if (node->second <= position) return false;
  node->second = position;
  return true;
}

Outcome Search::compare(const Condition& condition) {
  const Query& query = plan_.query;
  numbers_.resize(values_.size());
  const auto operand = [&](SlotId slot) {
    if (query.slots[slot].kind == Slot::Kind::kCompound) return numbers_[slot];
    return world_.host->number(world_.terms.symbol(values_[slot]));
  };
  for (SlotId slot = condition.first_slot; slot < condition.source; ++slot) {
    const Span<SlotId> args = query.args_of(slot);
    if (args.empty()) continue;
    numbers_[slot] =
        compute(query.slots[slot].function, operand(args[0]), operand(args[args.size() - 1]));
  }
  const Span<SlotId> sides = query.args_of(condition.source);
  const std::optional<bool> holds =
      compare_numbers(query.slots[condition.source].function, operand(sides[0]), operand(sides[1]));
  return holds ? outcome_of(*holds) : Outcome::kAskHost;
}

Outcome Search::call(const Step& step, bool is_fresh) {
  Answers& answers = *world_.answers;
  const Condition& condition = plan_.query.conditions[step.condition];
  if (is_tentative_ && !condition.is_harmless) return Outcome::kAskHost;
  const Rules::Manner manner = is_tentative_           ? Rules::Manner::kTentative
                               : condition.is_harmless ? Rules::Manner::kPlain
                                                       : Rules::Manner::kWatchful;
  Answers::Cursor& cursor = cursors_[at_];
  if (is_fresh) cursor = answers.start(build(condition));
  const auto width = static_cast<uint32_t>(plan_.query.outputs(condition).size());
  for (;;) {
    tried_ += kRowsPerCall;
    world_.budget.step_or_throw(256);
    if (cursor.is_open) open_calls_.pop_back();
    const Answers::Found found = answers.next(cursor, width, manner);
    if (cursor.is_open) open_calls_.push_back(at_);
    if (found == Answers::Found::kUnusable) return Outcome::kAskHost;
    if (found == Answers::Found::kNone) return Outcome::kNo;
    const TermId* answer = answers.values(cursor);
    if (apply(plan_.ways[step.first_way], [&](uint32_t place) { return answer[place]; }))
      return Outcome::kYes;
  }
}

// The value of the condition's source.
TermId Search::build(const Condition& condition) {
  const Query& query = plan_.query;
  for (SlotId slot = condition.first_slot; slot <= condition.source; ++slot) {
    const Slot& compound = query.slots[slot];
    if (compound.kind != Slot::Kind::kCompound) continue;
    world_.budget.poll(32);
    args_.clear();
    for (const SlotId arg : query.args_of(slot)) args_.push_back(values_[arg]);
    values_[slot] =
        slot == condition.source && condition.kind == Condition::Kind::kCall
            ? world_.terms.make_as_written(compound.content, args_.data(), compound.arity)
            : world_.terms.make(compound.content, args_.data(), compound.arity, world_.budget);
  }
  return values_[condition.source];
}

}  // namespace generalize
