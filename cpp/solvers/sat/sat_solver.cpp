// The parts are the usual ones: two watched bits in each clause, learning at the first unique
// implication point, and restarts and forgetting by glue. Nothing is simplified beforehand, since
// most problems here are over in less time than that would take.
#include "solvers/sat/sat_solver.h"

#include <algorithm>
#include <cassert>
#include <stdexcept>

#include "base/containers/flat_map.h"

namespace generalize::sat {
namespace {

constexpr size_t kWorkPerVisit = 5;
constexpr uint64_t kConflictsBetweenForgetting = 2000;
// A clause with so little glue is never forgotten.
constexpr uint32_t kLastingGlue = 3;
constexpr uint64_t kLeastConflictsPerRestart = 30;
constexpr double kGlueForRestart = 1.1;

enum Mark : uint8_t { kUnseen, kSeen, kNeeded };

}  // namespace

Solver::Solver(Budget& budget)
    : budget_(budget),
      values_(budget),
      facts_(budget),
      guesses_(budget),
      order_(budget),
      arena_(budget),
      learned_(budget),
      watch_lists_(budget),
      watches_(budget),
      trail_(budget),
      marks_(budget),
      next_forgetting_(kConflictsBetweenForgetting) {
  assign(add_variable(), kNone);
}

Bit Solver::add_variable(bool guess) {
  if (values_.size() >= kTag / 2) throw std::length_error("too many variables");
  budget_.poll(24);
  const Bit bit{static_cast<uint32_t>(values_.size())};
  for (int sign = 0; sign < 2; ++sign) {
    values_.push_back(0);
    watch_lists_.push_back({});
  }
  facts_.push_back({});
  guesses_.push_back(guess);
  marks_.push_back(kUnseen);
  order_.add();
  return bit;
}

void Solver::add_clause(Span<Bit> bits) {
  budget_.poll(16 + 4 * bits.size());
  go_back_to(0);
  clause_.clear();
  for (const Bit bit : bits) {
    if (holds(bit)) return;
    if (!is_false(bit) && (clause_.empty() || clause_[0] != bit)) clause_.push_back(bit);
  }
  if (clause_.size() > 2) {
    std::sort(clause_.begin(), clause_.end());
    clause_.erase(std::unique(clause_.begin(), clause_.end()), clause_.end());
  }
  if (clause_.empty()) {
    has_no_model_ = true;
  } else if (clause_.size() == 1) {
    assign(clause_[0], kNone);
  } else {
    attach(clause_, 0);
  }
}

void Solver::add_at_most_one(Span<Bit> bits) {
  budget_.poll(16 * bits.size());
  go_back_to(0);
  if (bits.size() < 2) return;
  if (bits.size() == 2) return add_clause({~bits[0], ~bits[1]});
  const Place place = store(bits, 0);
  for (const Bit bit : bits) {
    watch(~bit, {kFalse, place | kTag});
    if (holds(bit) && !exclude_others(bit, place)) has_no_model_ = true;
  }
}

Solver::Place Solver::store(Span<Bit> bits, uint32_t glue) {
  if (arena_.size() + bits.size() >= kTag - kHeader) throw std::length_error("too many clauses");
  const auto place = static_cast<Place>(arena_.size());
  arena_.push_back({static_cast<uint32_t>(bits.size())});
  arena_.push_back({glue});
  arena_.append(bits.begin(), bits.end());
  return place;
}

// A list that is full moves to the end of the pool, which spares an allocation for each bit.
void Solver::watch(Bit bit, Watch entry) {
  WatchList& list = watch_lists_[bit.code];
  if (list.size == list.room) {
    const size_t first = watches_.size();
    list.room = std::max(4U, 2 * list.room);
    if (first + list.room >= UINT32_MAX) throw std::length_error("too many watches");
    for (uint32_t i = 0; i < list.room; ++i)
      watches_.push_back(i < list.size ? watches_[list.first + i] : entry);
    list.first = static_cast<uint32_t>(first);
  }
  watches_[list.first + list.size++] = entry;
}

// Gives the reason that the clause is for its first bit.
uint32_t Solver::attach(Span<Bit> bits, uint32_t glue) {
  const Place place = bits.size() == 2 ? kNone : store(bits, glue);
  watch(bits[0], {bits[1], place});
  watch(bits[1], {bits[0], place});
  if (place == kNone) return kTag | bits[1].code;
  if (glue > 0) learned_.push_back(place);
  return place;
}

void Solver::assign(Bit bit, uint32_t reason) {
  assert(values_[bit.code] == 0);
  values_[bit.code] = 1;
  values_[(~bit).code] = -1;
  facts_[bit.variable()] = {level(), reason};
  trail_.push_back(bit);
}

void Solver::go_back_to(uint32_t target) {
  if (level() <= target) return;
  const size_t kept = level_starts_[target];
  for (size_t i = trail_.size(); i-- > kept;) {
    const Bit bit = trail_[i];
    values_[bit.code] = values_[(~bit).code] = 0;
    guesses_[bit.variable()] = (bit.code & 1) == 0;
    order_.reopen(bit.variable());
  }
  trail_.erase(trail_.begin() + kept, trail_.end());
  level_starts_.erase(level_starts_.begin() + target, level_starts_.end());
  propagated_ = kept;
}

bool Solver::propagate() {
  while (propagated_ < trail_.size()) {
    if (!visit_watches(~trail_[propagated_++])) return false;
  }
  return true;
}

// It goes by index, since watch() may move the pool.
bool Solver::visit_watches(Bit fallen) {
  const uint32_t first = watch_lists_[fallen.code].first;
  const uint32_t end = first + watch_lists_[fallen.code].size;
  visits_ += 2 + end - first;
  uint32_t kept = first;
  uint32_t at = first;
  bool is_consistent = true;
  while (at < end && is_consistent) {
    const Watch entry = watches_[kept++] = watches_[at++];
    if (holds(entry.other)) continue;
    if (entry.place == kNone) {
      is_consistent = !is_false(entry.other);
      if (is_consistent) assign(entry.other, kTag | fallen.code);
      if (!is_consistent) conflict_ = {entry.other, fallen};
      continue;
    }
    if ((entry.place & kTag) != 0) {
      is_consistent = exclude_others(~fallen, entry.place & ~kTag);
      continue;
    }
    Bit* const bits = bits_at(entry.place);
    if (bits[0] == fallen) std::swap(bits[0], bits[1]);
    watches_[kept - 1].other = bits[0];
    if (holds(bits[0])) continue;
    Bit* const last = bits + size_at(entry.place);
    Bit* const open = std::find_if(bits + 2, last, [&](Bit bit) { return !is_false(bit); });
    visits_ += 1 + (open - bits) / 4;
    if (open != last) {
      std::swap(bits[1], *open);
      --kept;
      watch(bits[1], {bits[0], entry.place});
    } else if (is_false(bits[0])) {
      conflict_.assign(bits, last);
      is_consistent = false;
    } else {
      assign(bits[0], entry.place);
    }
  }
  while (at < end) watches_[kept++] = watches_[at++];
  watch_lists_[fallen.code].size = kept - first;
  return is_consistent;
}

bool Solver::exclude_others(Bit risen, Place place) {
  visits_ += size_at(place) / 2;
  for (const Bit other : Span<Bit>(bits_at(place), size_at(place))) {
    if (other == risen || is_false(other)) continue;
    if (holds(other)) {
      conflict_ = {~other, ~risen};
      return false;
    }
    assign(~other, kTag | (~risen).code);
  }
  return true;
}

// The false bits that have forced a variable's value. `single` is room for one.
Span<Bit> Solver::causes_of(uint32_t variable, Bit& single) {
  const uint32_t reason = facts_[variable].reason;
  assert(reason != kNone);
  if ((reason & kTag) == 0) return {bits_at(reason) + 1, size_at(reason) - 1};
  single = {reason & ~kTag};
  return {&single, 1};
}

// Replaces the latest bit of the conflict by its causes, until one of this level is left.
void Solver::learn() {
  clause_.assign(1, kFalse);
  marked_.clear();
  size_t of_this_level = 0;
  Bit single{};
  Span<Bit> causes = conflict_;
  for (size_t at = trail_.size();;) {
    visits_ += causes.size();
    for (const Bit cause : causes) {
      const uint32_t variable = cause.variable();
      if (marks_[variable] != kUnseen || facts_[variable].level == 0) continue;
      marks_[variable] = kSeen;
      marked_.push_back(variable);
      facts_[variable].level == level() ? void(++of_this_level) : clause_.push_back(cause);
    }
    while (marks_[trail_[--at].variable()] == kUnseen) continue;
    clause_[0] = ~trail_[at];
    if (--of_this_level == 0) break;
    causes = causes_of(trail_[at].variable(), single);
  }
  visits_ += 4 * marked_.size();
  order_.move_to_front(marked_);
  clause_.erase(std::remove_if(clause_.begin() + 1, clause_.end(),
                               [&](Bit bit) { return is_redundant(bit); }),
                clause_.end());
  for (const uint32_t variable : marked_) marks_[variable] = kUnseen;

  const auto level_of = [&](Bit bit) { return facts_[bit.variable()].level; };
  std::sort(clause_.begin() + 1, clause_.end(),
            [&](Bit a, Bit b) { return level_of(a) > level_of(b); });
  uint32_t glue = 1;
  for (size_t i = 1; i < clause_.size(); ++i)
    glue += level_of(clause_[i]) != level_of(clause_[i - 1]) ? 1 : 0;
  ++conflicts_;
  recent_glue_ += (glue - recent_glue_) / static_cast<double>(std::min<uint64_t>(conflicts_, 32));
  usual_glue_ += (glue - usual_glue_) / static_cast<double>(std::min<uint64_t>(conflicts_, 4096));
  go_back_to(clause_.size() > 1 ? level_of(clause_[1]) : 0);
  assign(clause_[0], clause_.size() > 1 ? attach(clause_, glue) : kNone);
}

// Whether the bit is false only because of others that the clause has.
bool Solver::is_redundant(Bit bit) {
  if (facts_[bit.variable()].reason == kNone) return false;
  const size_t first_new = marked_.size();
  Bit single{};
  for (pending_.assign(1, bit.variable()); !pending_.empty();) {
    const uint32_t next = pending_.back();
    pending_.pop_back();
    for (const Bit cause : causes_of(next, single)) {
      const uint32_t variable = cause.variable();
      ++visits_;
      if (marks_[variable] == kSeen || facts_[variable].level == 0) continue;
      if (marks_[variable] == kNeeded || facts_[variable].reason == kNone) {
        for (; marked_.size() > first_new; marked_.pop_back()) marks_[marked_.back()] = kUnseen;
        // The next bit that leads here is refused at once.
        if (next != bit.variable()) marks_[marked_.emplace_back(next)] = kNeeded;
        return false;
      }
      marks_[marked_.emplace_back(variable)] = kSeen;
      pending_.push_back(variable);
    }
  }
  return true;
}

// Adds the assumptions that the bits of `conflict_` are false for.
void Solver::find_core() {
  const auto mark = [&](Span<Bit> bits) {
    for (const Bit bit : bits) {
      if (facts_[bit.variable()].level > 0) marks_[bit.variable()] = kSeen;
    }
  };
  mark(conflict_);
  Bit single{};
  for (size_t at = trail_.size(); at-- > level_starts_[0];) {
    const uint32_t variable = trail_[at].variable();
    if (std::exchange(marks_[variable], kUnseen) == kUnseen) continue;
    facts_[variable].reason == kNone ? core_.push_back(trail_[at])
                                     : mark(causes_of(variable, single));
  }
}

bool Solver::assume(Span<Bit> assumptions) {
  level_starts_.push_back(static_cast<uint32_t>(trail_.size()));
  for (const Bit bit : assumptions) {
    if (is_false(bit)) {
      core_.push_back(bit);
      conflict_.assign(1, bit);
      return false;
    }
    if (!holds(bit)) assign(bit, kNone);
    if (!propagate()) return false;
  }
  return true;
}

bool Solver::guess() {
  const uint32_t variable =
      order_.first_open([&](uint32_t open) { return values_[2 * open] == 0; });
  if (variable == ActivityOrder::kEnd) return false;
  level_starts_.push_back(static_cast<uint32_t>(trail_.size()));
  assign({2 * variable + (guesses_[variable] ? 0 : 1)}, kNone);
  return true;
}

// Drops the half of the learned clauses with the most glue, and closes the gaps. On level 0 no
// reason is needed again, so the clauses may move.
void Solver::forget_clauses() {
  go_back_to(0);
  next_forgetting_ = conflicts_ + kConflictsBetweenForgetting + conflicts_ / 16;
  budget_.poll(2 * arena_.size() + 4 * watches_.size());
  // Of clauses with equal glue, the newer stay.
  const auto key = [&](Place place) { return pair_key(glue_at(place), ~place); };
  std::sort(learned_.begin(), learned_.end(), [&](Place a, Place b) { return key(a) < key(b); });
  for (size_t i = learned_.size() / 2; i < learned_.size(); ++i) {
    if (glue_at(learned_[i]) > kLastingGlue) glue_at(learned_[i]) = kNone;
  }
  learned_.clear();
  Array<Bit> old = std::exchange(arena_, Array<Bit>(budget_));
  for (Place place = 0; place < old.size(); place += kHeader + old[place].code) {
    uint32_t& glue = old[place + 1].code;
    if (glue == kNone) continue;
    const Place moved = store({&old[place + kHeader], old[place].code}, glue);
    if (std::exchange(glue, moved) > 0) learned_.push_back(moved);
  }
  for (WatchList& list : watch_lists_) {
    Watch* const first = watches_.data() + list.first;
    uint32_t kept = 0;
    for (const Watch entry : Span<Watch>(first, list.size)) {
      const Place moved = entry.place == kNone ? kNone : old[(entry.place & ~kTag) + 1].code;
      if (entry.place == kNone || moved != kNone)
        first[kept++] = {entry.other, moved | (entry.place & kTag)};
    }
    list.size = kept;
  }
}

Answer Solver::solve(Span<Bit> assumptions, Work until) {
  go_back_to(0);
  core_.clear();
  for (uint64_t restarted = conflicts_; !has_no_model_;) {
    const bool is_consistent = propagate() && (level() > 0 || assume(assumptions));
    if (!is_consistent && level() == 0) break;
    if (!is_consistent && level() == 1) {
      find_core();
      budget_.poll(kWorkPerVisit * std::exchange(visits_, 0));
      return Answer::kCore;
    }
    if (is_consistent && !guess()) return Answer::kModel;
    if (!is_consistent) {
      learn();
      if (conflicts_ >= next_forgetting_) forget_clauses();
      if (conflicts_ >= restarted + kLeastConflictsPerRestart &&
          recent_glue_ > kGlueForRestart * usual_glue_) {
        restarted = conflicts_;
        go_back_to(1);
      }
    }
    if (!budget_.step(kWorkPerVisit * std::exchange(visits_, 0)) || budget_.work() >= until)
      return Answer::kPaused;
  }
  has_no_model_ = true;
  return Answer::kCore;
}

}  // namespace generalize::sat
