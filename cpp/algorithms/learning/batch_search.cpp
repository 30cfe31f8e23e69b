#include "algorithms/learning/batch_search.h"

#include <algorithm>
#include <cassert>
#include <functional>
#include <numeric>

#include "base/techniques.h"

namespace generalize {
namespace {

// More lanes spread the cost of starting an instruction, as long as their columns stay in the
// cache.
constexpr size_t kMostLanes = 512;
constexpr size_t kMostBatchBytes = size_t{1} << 19;
// So few lanes run sooner one by one.
constexpr size_t kLeastLanes = 8;
// In rows for each lane. More patience wastes more on examples that need the constraint solver.
constexpr int64_t kLanePatience = 64;
constexpr int64_t kLanePatiencePerStep = 8;
// What it costs to start an instruction, in rows.
constexpr int64_t kRowsPerStart = 4;
// Batches go on while they decide one example in so many.
constexpr size_t kLanesPerDecision = 4;

}  // namespace

BatchSearch::BatchSearch(const Plan& plan, World& world)
    : plan_(plan), world_(world), lease_(world.budget) {
  assert(!plan.demands.ordered && !plan.demands.matching.injective);
  while (can_run(plan.instructions[end_])) ++end_;
  is_paying_ =
      world.terms.spellings().empty() && end_ > 0 && world.budget.uses(Technique::kBatchSearch);
}

bool BatchSearch::can_run(const Instruction& instruction) const {
  if (instruction.last_way != instruction.first_way + 1) return false;
  if (instruction.kind == Instruction::Kind::kCopy) {
    const SlotId source = plan_.query.conditions[instruction.condition].source;
    return plan_.query.slots[source].kind != Slot::Kind::kCompound;
  }
  return instruction.kind == Instruction::Kind::kLookup;
}

void BatchSearch::run(const TermId* given, size_t count, Outcome* outcomes) {
  if (is_paying_ && width_ == 0 && count >= kLeastLanes) allocate(count);
  for (size_t done = 0; is_paying_ && done + kLeastLanes <= count; done += width_) {
    run_lanes(given + done * plan_.query.given_count,
              static_cast<uint32_t>(std::min<size_t>(width_, count - done)), outcomes + done);
  }
}

void BatchSearch::allocate(size_t count) {
  const size_t slots = plan_.query.slots.size();
  const size_t queues = 2 * (size_t{end_} + 1);
  const size_t each = slots * sizeof(TermId) + end_ * sizeof(Cursor) + queues * sizeof(Lane);
  // Most of a tight memory limit is kept for what the query can't do without.
  const size_t room = std::min(kMostBatchBytes, world_.budget.memory_left() / 8);
  const size_t width = std::min({count, kMostLanes, room / each});
  is_paying_ = width >= kLeastLanes;
  if (!is_paying_) return;
  width_ = static_cast<uint32_t>(width);
  lease_.resize(each * (width + 1));
  values_.reset(new TermId[slots * width]);
  cursors_.reset(new Cursor[end_ * width]);
  // A lane is written to the end of a queue before it is known to belong there.
  lanes_.reset(new Lane[queues * (width + 1)]);
  stages_.resize(size_t{end_} + 1);
  Lane* next = lanes_.get();
  for (Stage& stage : stages_) {
    stage = {{next, 0}, {next + width + 1, 0}};
    next += 2 * (width + 1);
  }
}

void BatchSearch::run_lanes(const TermId* given, uint32_t count, Outcome* outcomes) {
  assert(count <= width_);
  const size_t given_count = plan_.query.given_count;
  for (SlotId slot = 0; slot < given_count; ++slot) {
    TermId* cells = cells_of(slot);
    for (size_t lane = 0; lane < count; ++lane) cells[lane] = given[lane * given_count + slot];
  }
  for (Stage& stage : stages_) stage.fresh.size = stage.retried.size = 0;
  Queue& all = stages_[0].fresh;
  for (uint32_t lane = 0; lane < count; ++lane) all.lanes[lane] = static_cast<Lane>(lane);
  all.size = count;

  const Queue& passed = stages_[end_].fresh;
  const Queue& refuted = stages_[end_].retried;
  allowance_ = count * (kLanePatience + kLanePatiencePerStep * end_);
  while (passed.size + refuted.size < count && allowance_ > 0) {
    for (uint32_t at = 0; at < end_; ++at) {
      if (stages_[at].fresh.size > 0) enter(at);
    }
    for (uint32_t at = end_; at-- > 0;) {
      if (stages_[at].retried.size > 0) retry(at);
    }
    allowance_ -= end_ / 2;
  }
  assert(passed.size + refuted.size <= count);

  const uint32_t proved =
      plan_.instructions[end_].kind == Instruction::Kind::kDone ? passed.size : 0;
  for (const Lane lane : Span<Lane>(passed.lanes, proved)) outcomes[lane] = Outcome::kYes;
  for (const Lane lane : Span<Lane>(refuted.lanes, refuted.size)) {
    assert(outcomes[lane] == Outcome::kUnfinished);
    outcomes[lane] = Outcome::kNo;
  }
  world_.budget.count(Technique::kBatchSearch, proved + refuted.size);
  is_paying_ = (proved + refuted.size) * kLanesPerDecision >= count;
}

void BatchSearch::enter(uint32_t at) {
  const Instruction& instruction = plan_.instructions[at];
  assert(instruction.culprit == kNowhere || instruction.culprit < at);
  Queue& lanes = stages_[at].fresh;
  count_entries(lanes.size);
  if (instruction.kind == Instruction::Kind::kLookup) {
    look_up(at, lanes, going_back_to(instruction.culprit), true);
  } else {
    copy(at, lanes, going_back_to(instruction.culprit));
  }
  lanes.size = 0;
}

void BatchSearch::retry(uint32_t at) {
  const Instruction& instruction = plan_.instructions[at];
  assert(instruction.ancestor == kNowhere || instruction.ancestor < at);
  Queue& lanes = stages_[at].retried;
  Queue& failed = going_back_to(instruction.ancestor);
  if (instruction.kind == Instruction::Kind::kLookup) {
    look_up(at, lanes, failed, false);
  } else {
    std::copy_n(lanes.lanes, lanes.size, failed.lanes + failed.size);
    failed.size += lanes.size;
  }
  lanes.size = 0;
}

// Each round tries one row for each lane. A lane that is left over when the allowance ends is in no
// queue, and so stays unfinished.
void BatchSearch::look_up(uint32_t at, Queue& lanes, Queue& failed, bool is_fresh) {
  const Way& way = plan_.ways[plan_.instructions[at].first_way];
  const FactIndex::Buckets* buckets =
      way.key != nullptr ? &world_.facts.buckets(*way.key, world_.budget) : nullptr;
  const uint32_t* rows =
      buckets != nullptr ? buckets->rows.data() : world_.facts.all(*way.predicate).begin();
  const Cursor* cursors = cursors_of(at);
  const uint32_t matched = buckets != nullptr ? buckets->exact_offset : 0;
  const Cursor whole{0, way.predicate->count};
  for (; lanes.size > 0 && allowance_ > 0; is_fresh = false) {
    allowance_ -= lanes.size + kRowsPerStart;
    world_.budget.poll_or_throw((lanes.size + kRowsPerStart) * (way.predicate->arity + size_t{2}));
    const Span<Lane> trying =
        !is_fresh ? split(at, lanes, failed, [cursors](Lane lane) { return cursors[lane]; })
        : buckets != nullptr ? probe(at, *buckets, lanes, failed)
                             : split(at, lanes, failed, [whole](Lane) { return whole; });
    take_rows(at, rows, matched, trying, lanes);
  }
}

// Empties `lanes`. Gives those that have a row left, which stand past the end of the next
// instruction's queue, with their cursors past that row. There is no branch, since either is as
// likely.
template <class CursorOf>
Span<BatchSearch::Lane> BatchSearch::split(uint32_t at, Queue& lanes, Queue& failed,
                                           const CursorOf& cursor_of) {
  Cursor* cursors = cursors_of(at);
  Lane* trying = stages_[at + 1].fresh.lanes + stages_[at + 1].fresh.size;
  Lane* failing = failed.lanes + failed.size;
  const Lane* waiting = lanes.lanes;
  const size_t count = std::exchange(lanes.size, 0);
  size_t kept = 0;
  for (size_t i = 0; i < count; ++i) {
    const Lane lane = waiting[i];
    const Cursor cursor = cursor_of(lane);
    assert(cursor.next <= cursor.last);
    cursors[lane] = {cursor.next + 1, cursor.last};
    trying[kept] = failing[i - kept] = lane;
    kept += cursor.next != cursor.last ? 1 : 0;
  }
  failed.size += static_cast<uint32_t>(count - kept);
  return {trying, kept};
}

Span<BatchSearch::Lane> BatchSearch::probe(uint32_t at, const FactIndex::Buckets& buckets,
                                           Queue& lanes, Queue& failed) {
  const Way& way = plan_.ways[plan_.instructions[at].first_way];
  const FactIndex::Spread spread = buckets.spread;
  const uint32_t* starts = buckets.starts.data();
  const auto bucket = [starts](size_t number) {
    return Cursor{starts[number], starts[number + 1]};
  };
  const Column first = column(plan_.keyed[way.first_keyed]);
  if (spread.is_exact() && first.mask != 0) {
    const uint64_t lowest = spread.origin - hash_in(0, 0);
    return split(at, lanes, failed, [=](Lane lane) {
      return bucket(std::min(first.cells[lane] - lowest, spread.last));
    });
  }
  uint64_t hashes[kMostLanes];
  const Span<Lane> waiting(lanes.lanes, lanes.size);
  for (const Lane lane : waiting) hashes[lane] = hash_in(0, first[lane]);
  for (uint32_t keyed = way.first_keyed + 1; keyed < way.last_keyed; ++keyed) {
    const Column next = column(plan_.keyed[keyed]);
    for (const Lane lane : waiting) hashes[lane] = hash_in(hashes[lane], next[lane]);
  }
  return split(at, lanes, failed, [&](Lane lane) { return bucket(spread(hashes[lane])); });
}

// The lanes whose row fits go on to the next instruction, and the others go to `again`. The index
// has seen to the offset `matched`, so an instruction may need to read no row at all.
void BatchSearch::take_rows(uint32_t at, const uint32_t* rows, uint32_t matched, Span<Lane> trying,
                            Queue& again) {
  const Way& way = plan_.ways[plan_.instructions[at].first_way];
  const Span<Move> moves(plan_.moves.data() + way.first_move, way.last_move - way.first_move);
  const Cursor* cursors = cursors_of(at);
  const size_t count = trying.size();
  uint32_t taken[kMostLanes];
  TermId misfits[kMostLanes];
  bool has_rows = false;
  bool has_compared = false;
  for (const Move move : moves) {
    if (move.binds ? !is_read(move.slot, moves) : move.offset == matched) continue;
    if (!std::exchange(has_rows, true)) {
      for (size_t i = 0; i < count; ++i) taken[i] = rows[cursors[trying[i]].next - 1];
    }
    const TermId* cells = world_.facts.cells() + move.offset;
    const Slot& slot = plan_.query.slots[move.slot];
    TermId* values = cells_of(move.slot);
    if (move.binds) {
      for (size_t i = 0; i < count; ++i) values[trying[i]] = cells[taken[i]];
      continue;
    }
    if (!std::exchange(has_compared, true)) std::fill_n(misfits, count, 0);
    if (slot.kind == Slot::Kind::kConstant) {
      const TermId constant = slot.content;
      for (size_t i = 0; i < count; ++i) misfits[i] |= cells[taken[i]] ^ constant;
    } else {
      for (size_t i = 0; i < count; ++i) misfits[i] |= cells[taken[i]] ^ values[trying[i]];
    }
  }
  Queue& passed = stages_[at + 1].fresh;
  Lane* passing = passed.lanes + passed.size;
  assert(passing == trying.begin() && again.size == 0);
  size_t kept = count;
  if (has_compared && std::accumulate(misfits, misfits + count, 0U, std::bit_or<>()) != 0) {
    kept = 0;
    for (size_t i = 0; i < count; ++i) {
      passing[kept] = again.lanes[i - kept] = passing[i];
      kept += misfits[i] == 0 ? 1 : 0;
    }
  }
  passed.size += static_cast<uint32_t>(kept);
  again.size = static_cast<uint32_t>(count - kept);
  assert(passed.size + again.size <= width_);
}

// Whether a later instruction or one of `moves` needs the value. The instructions that take a
// compound apart are not run here.
bool BatchSearch::is_read(SlotId slot, Span<Move> moves) const {
  return plan_.query.slots[slot].is_shared ||
         std::any_of(moves.begin(), moves.end(),
                     [slot](Move move) { return move.slot == slot && !move.binds; });
}

void BatchSearch::copy(uint32_t at, const Queue& lanes, Queue& failed) {
  const Instruction& instruction = plan_.instructions[at];
  const Way& way = plan_.ways[instruction.first_way];
  assert(way.last_move == way.first_move + 1);
  const Move move = plan_.moves[way.first_move];
  const Column source = column(plan_.query.conditions[instruction.condition].source);
  const Column target = column(move.slot);
  for (const Lane lane : Span<Lane>(lanes.lanes, lanes.size)) {
    if (move.binds) cells_of(move.slot)[lane] = source[lane];
    Queue& next = target[lane] == source[lane] ? stages_[at + 1].fresh : failed;
    next.lanes[next.size++] = lane;
  }
  allowance_ -= lanes.size;
}

void BatchSearch::count_entries(uint32_t count) {
  for (entries_ += count; entries_ > 0; entries_ -= Search::kEntriesPerStep)
    world_.budget.step_or_throw();
}

BatchSearch::Column BatchSearch::column(SlotId slot) {
  const Slot& described = plan_.query.slots[slot];
  if (described.kind == Slot::Kind::kConstant) return {&described.content, 0};
  return {cells_of(slot), UINT32_MAX};
}

}  // namespace generalize
