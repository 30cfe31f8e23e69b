#include "algorithms/matching/search.h"

#include <algorithm>
#include <cassert>

#include "algorithms/matching/arithmetic.h"
#include "base/techniques.h"

namespace generalize {
namespace {

// This is the Work of taking one answer of a rule. Answers polls for more if it asks the host.
constexpr int64_t kWorkPerCall = 32;
// The innermost loop polls only when its allowance passes a multiple of this power of two.
constexpr int64_t kWorkPerPoll = 4096;
// Above this, the numbers that earlier examples left behind are dropped at the next start.
constexpr uint32_t kMostMatchNumbers = 4096;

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
  if (frames_.size() < plan_.instructions.size()) {
    frames_.resize(plan_.instructions.size());
    if (plan_.query.has_calls) cursors_.resize(frames_.size());
    if (plan_.demands.ordered || !world_.terms.spellings().empty())
      matches_.resize(frames_.size(), decltype(matches_)::value_type(world_.budget));
  }
  if (!matches_.empty() && (!match_numbers_ || match_numbers_->size() > kMostMatchNumbers))
    match_numbers_.emplace(world_.budget);
  at_ = routine;
  first_bound_ = plan_.instructions[routine].first_bound;
  is_fresh_ = true;
  solved_below_ = 0;
}

void Search::go_back_to(uint32_t instruction) {
  close_calls(instruction);
  at_ = instruction;
  is_fresh_ = false;
  // It is not known why that match fails, so any earlier one may be to blame, and none is jumped
  // over.
  if (instruction != kNowhere) solved_below_ = instruction + 1;
}

// The state is kept in locals, since the compiler must assume that a store to values_ changes any
// member.
Outcome Search::run(int64_t& allowance) {
  const Instruction* instructions = plan_.instructions.data();
  Frame* frames = frames_.data();
  uint32_t at = at_;
  bool is_fresh = is_fresh_;
  int64_t left = allowance;
  Outcome outcome = Outcome::kNo;
  while (at != kNowhere) {
    const Instruction& instruction = instructions[at];
    if (is_fresh) {
      if (instruction.kind == Instruction::Kind::kDone) {
        solved_below_ = at;
        at = instruction.previous;
        is_fresh = false;
        close_calls(at);
        outcome = Outcome::kYes;
        break;
      }
      left -= kWorkPerTry;
      if (left < 0) {
        outcome = Outcome::kUnfinished;
        break;
      }
      if (entries_++ % kEntriesPerStep == 0)
        world_.budget.step_or_throw(kWorkPerTry * kEntriesPerStep);
      solved_below_ = std::min(solved_below_, at);
    }
    if (instruction.kind == Instruction::Kind::kLookup && !is_restricted_) {
      outcome = outcome_of(look_up_plainly(instruction, frames[at], is_fresh, left));
    } else {
      at_ = at;
      outcome = advance(instruction, frames[at], is_fresh);
      at = at_;
      left -= std::exchange(unbilled_, 0);
      if (outcome == Outcome::kAskHost) break;
    }
    if (outcome == Outcome::kYes) {
      is_fresh = true;
      ++at;
    } else {
      at = at < solved_below_ ? instruction.previous
           : is_fresh         ? instruction.culprit
                              : instruction.ancestor;
      is_fresh = false;
      close_calls(at);
    }
  }
  at_ = at;
  is_fresh_ = is_fresh;
  allowance = left;
  return outcome;
}

Outcome Search::advance(const Instruction& instruction, Frame& frame, bool is_fresh) {
  const Condition& condition = plan_.query.conditions[instruction.condition];
  if (is_fresh && !matches_.empty()) matches_[at_].clear();
  switch (instruction.kind) {
    case Instruction::Kind::kLookup:
      return outcome_of(look_up(instruction, frame, is_fresh));
    case Instruction::Kind::kUnpack:
      return outcome_of(unpack(instruction, frame, is_fresh));
    case Instruction::Kind::kCall:
      return call(instruction, is_fresh);
    case Instruction::Kind::kCopy:
      if (!is_fresh) return Outcome::kNo;
      return outcome_of(apply(plan_.ways[instruction.first_way],
                              [value = build(condition)](uint32_t) { return value; }));
    case Instruction::Kind::kCompare:
      return is_fresh ? compare(condition) : Outcome::kNo;
    case Instruction::Kind::kPreview:
      return outcome_of(is_fresh && !world_.answers->is_known_to_fail(build(condition)));
    case Instruction::Kind::kNot:
      // The first return means that the inside has failed, so the search goes on after its end.
      frame.returns = is_fresh ? 0 : frame.returns + 1;
      if (frame.returns == 1) at_ = instruction.other_end;
      return outcome_of(frame.returns < 2);
    default:
      assert(instruction.kind == Instruction::Kind::kEndNot);
      // The inside has a solution. The search goes back to the kNot, which must then fail.
      frames_[instruction.other_end].returns = 1;
      return Outcome::kNo;
  }
}

// Carries out the moves of a way. Gives false at the first comparison that fails.
template <class Values>
bool Search::apply(const Way& way, const Values& value_at) {
  TermId* values = values_.data();
  const Move* last = plan_.moves.data() + way.last_move;
  for (const Move* move = plan_.moves.data() + way.first_move; move != last; ++move) {
    const TermId value = value_at(move->offset);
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

// This is look_up() for an unrestricted search, in which a lookup has one way at most, and any row
// that fits is a match. Most of the time of coverage is spent here.
inline bool Search::look_up_plainly(const Instruction& instruction, Frame& frame, bool is_fresh,
                                    int64_t& allowance) {
  if (instruction.first_way == instruction.last_way) return false;
  const Way& way = plan_.ways[instruction.first_way];
  const FactIndex::Rows rows =
      is_fresh ? candidates(way) : FactIndex::Rows(frame.next, frame.last - frame.next);
  for (const uint32_t* next = rows.begin(); next != rows.end();) {
    const TermId* row = world_.facts.cells() + *next++;
    allowance -= kWorkPerTry;
    if ((allowance & (kWorkPerPoll - kWorkPerTry)) == 0) world_.budget.poll_or_throw(kWorkPerPoll);
    if (!apply(way, [row](uint32_t offset) { return row[offset]; })) continue;
    values_[instruction.slot] = row[0];
    frame.next = next;
    frame.last = rows.end();
    return true;
  }
  return false;
}

// Sets the frame to the candidates of its present way.
void Search::find_rows(const Instruction& instruction, Frame& frame) {
  const FactIndex::Rows rows = candidates(plan_.ways[frame.way]);
  frame.next = frame.first = frame.middle = rows.begin();
  frame.last = rows.end();
  if (instruction.lookup_before == kNowhere) return;
  if (plan_.demands.ordered) {
    const TermId taken = values_[plan_.instructions[instruction.lookup_before].slot];
    frame.next = std::partition_point(
        frame.next, frame.last, [&](uint32_t row) { return world_.facts.cells()[row] <= taken; });
  } else if (const Frame& before = frames_[instruction.lookup_before];
             plan_.demands.matching.injective && before.first == frame.first &&
             before.next <= frame.last && world_.budget.uses(Technique::kRowRotation)) {
    // The lookup before has the same candidates, and it and its like have probably taken the rows
    // up to its own. To begin after that saves a quadratic number of tries.
    frame.next = frame.middle = before.next;
    world_.budget.count(Technique::kRowRotation, 1);
  }
}

bool Search::look_up(const Instruction& instruction, Frame& frame, bool is_fresh) {
  if (is_fresh) {
    frame.way = instruction.first_way;
    if (frame.way == instruction.last_way) return false;
    find_rows(instruction, frame);
  }
  const TermId* cells = world_.facts.cells();
  for (;;) {
    const Way& way = plan_.ways[frame.way];
    while (frame.next != frame.last) {
      const TermId* row = cells + *frame.next++;
      unbilled_ += kWorkPerTry;
      world_.budget.poll_or_throw(kWorkPerTry);
      if (!apply(way, [row](uint32_t offset) { return row[offset]; })) continue;
      values_[instruction.slot] = row[0];
      if (admits(instruction)) return true;
    }
    if (frame.middle != frame.first) {
      frame.next = frame.first;
      frame.last = std::exchange(frame.middle, frame.first);
    } else if (frame.way + 1 == instruction.last_way) {
      return false;
    } else {
      ++frame.way;
      find_rows(instruction, frame);
    }
  }
}

bool Search::unpack(const Instruction& instruction, Frame& frame, bool is_fresh) {
  const TermLayer& terms = world_.terms;
  const TermId term = values_[instruction.slot];
  const Symbol symbol = terms.symbol(term);
  if (is_fresh) frame.way = instruction.first_way;
  while (frame.way < instruction.last_way) {
    const Way& way = plan_.ways[frame.way++];
    world_.budget.poll();
    if (way.symbol == symbol &&
        apply(way, [&](uint32_t offset) { return terms.arg(term, offset); }) &&
        (!is_restricted_ || admits(instruction))) {
      return true;
    }
  }
  return false;
}

// Whether the demands allow what the instruction has just bound, and the match is no repetition.
bool Search::admits(const Instruction& instruction) {
  const Matching matching = plan_.demands.matching;
  for (uint32_t i = instruction.first_bound; i < instruction.last_bound; ++i) {
    const TermId value = values_[plan_.bound[i]];
    if (matching.relation == Relation::kRenaming && !world_.terms.is_variable(value)) return false;
    if (!matching.injective) continue;
    const uint32_t scanned = std::min(i, first_bound_ + kScannedTakers);
    for (uint32_t earlier = first_bound_; earlier < scanned; ++earlier) {
      if (values_[plan_.bound[earlier]] == value) return false;
    }
    if (i < first_bound_ + kScannedTakers) continue;
    // An entry is believed only if that variable still has the value, so backtracking need not undo
    // it.
    uint32_t& taker = *takers_.insert(value, i).first;
    if (taker < i && taker >= first_bound_ && values_[plan_.bound[taker]] == value) return false;
    taker = i;
  }
  if (instruction.kind == Instruction::Kind::kLookup) {
    if (plan_.demands.all_positions) return true;
    if (plan_.demands.ordered) return is_new_match(instruction);
  }
  return instruction.last_way - instruction.first_way == 1 || is_new_match(instruction);
}

// Two spellings or two equal literals may bind the same values, and k such instructions would
// repeat all that follows 2^k times. So a match counts only the first time or, when order counts,
// if its position is earlier than before.
bool Search::is_new_match(const Instruction& instruction) {
  args_.clear();
  for (const SlotId arg : plan_.query.args_of(instruction.slot)) args_.push_back(values_[arg]);
  uint32_t& earliest = *matches_[at_].insert(match_numbers_.value()(args_), kNowhere).first;
  const bool has_position = plan_.demands.ordered && instruction.kind == Instruction::Kind::kLookup;
  const uint32_t position = has_position ? values_[instruction.slot] : 0;
  if (earliest <= position) return false;
  earliest = position;
  return true;
}

// A compound's slot comes after those of its arguments, so one pass evaluates both sides.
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

Outcome Search::call(const Instruction& instruction, bool is_fresh) {
  Answers& answers = *world_.answers;
  const Condition& condition = plan_.query.conditions[instruction.condition];
  if (is_tentative_ && !condition.is_harmless) return Outcome::kAskHost;
  const Rules::Manner manner = is_tentative_           ? Rules::Manner::kTentative
                               : condition.is_harmless ? Rules::Manner::kPlain
                                                       : Rules::Manner::kWatchful;
  Answers::Cursor& cursor = cursors_[at_];
  if (is_fresh) cursor = answers.start(build(condition));
  const auto width = static_cast<uint32_t>(plan_.query.outputs(condition).size());
  for (;;) {
    unbilled_ += kWorkPerCall;
    world_.budget.step_or_throw(kWorkPerCall);
    if (cursor.is_open) open_calls_.pop_back();
    const Answers::Found found = answers.next(cursor, width, manner);
    if (cursor.is_open) open_calls_.push_back(at_);
    if (found == Answers::Found::kUnusable) return Outcome::kAskHost;
    if (found == Answers::Found::kNone) return Outcome::kNo;
    const TermId* answer = answers.values(cursor);
    if (apply(plan_.ways[instruction.first_way], [&](uint32_t offset) { return answer[offset]; }))
      return Outcome::kYes;
  }
}

// Makes the term that the condition's source stands for with the present values. The root of a goal
// keeps its spelling, since the host knows no laws.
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
