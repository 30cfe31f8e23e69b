// Runs a routine of a Plan by backtracking, with a frame for each instruction in place of a stack.
// It can be paused before any instruction and resumed, and is reused for one example after another
// without allocating. prover.h defines the words.
#pragma once

#include <optional>

#include "algorithms/matching/answers.h"
#include "algorithms/matching/plan.h"
#include "base/containers/sequence_numbering.h"

namespace generalize {

enum class Outcome : uint8_t {
  kYes,
  kNo,
  kUnfinished,  // The allowance is used up.
  kAskHost,     // The search has met something that only the host can decide.
};

class Search {
 public:
  // Entering an instruction takes a few nanoseconds, so this many make one step of the Budget.
  static constexpr uint32_t kEntriesPerStep = 16;
  // This is the Work of entering an instruction, or of trying one row.
  static constexpr int64_t kWorkPerTry = 4;

  // A tentative search starts from values that the host, running the clause as written, might never
  // reach. So it calls only harmless rules, and gives kAskHost at any other.
  Search(const Plan& plan, World& world, bool is_tentative = false);

  // The value of each slot. Before start(), the caller sets those that the routine takes as known.
  Array<TermId>& values() { return values_; }

  // `routine` is what Plan::add_routine() gave.
  void start(uint32_t routine);
  // Goes on to the next solution, and takes its Work off `allowance`. It pauses only between
  // instructions, so the allowance may end well below zero. Throws LimitReached.
  Outcome run(int64_t& allowance);
  // Closes the goals that the host has open for this search.
  void stop() { close_calls(kNowhere); }

  // After kUnfinished, this is the instruction that it was about to enter.
  uint32_t next_instruction() const { return at_; }
  // Gives up the present match of an earlier instruction, so that run() tries its next one.
  void go_back_to(uint32_t instruction);

 private:
  struct Frame {
    // A lookup tries the rows from `next` to `last`. If it began in the middle of its candidates,
    // it then tries those from `first` to `middle`.
    const uint32_t* next;
    const uint32_t* last;
    const uint32_t* first;
    const uint32_t* middle;
    uint32_t way;
    uint32_t returns;  // A kNot counts how often the search has come back to it.
  };

  // These find an instruction's first match if `is_fresh`, and otherwise its next.
  Outcome advance(const Instruction& instruction, Frame& frame, bool is_fresh);
  FactIndex::Rows candidates(const Way& way);
  bool look_up_plainly(const Instruction& instruction, Frame& frame, bool is_fresh,
                       int64_t& allowance);
  void find_rows(const Instruction& instruction, Frame& frame);
  bool look_up(const Instruction& instruction, Frame& frame, bool is_fresh);
  bool unpack(const Instruction& instruction, Frame& frame, bool is_fresh);
  Outcome compare(const Condition& condition);
  Outcome call(const Instruction& instruction, bool is_fresh);
  TermId build(const Condition& condition);
  template <class Values>
  bool apply(const Way& way, const Values& value_at);
  bool admits(const Instruction& instruction);
  bool is_new_match(const Instruction& instruction);
  // Closes the goals of the instructions after this one, or all of them for kNowhere.
  void close_calls(uint32_t after) {
    for (; !open_calls_.empty() && (after == kNowhere || open_calls_.back() > after);
         open_calls_.pop_back()) {
      world_.answers->close(cursors_[open_calls_.back()]);
    }
  }

  const Plan& plan_;
  World& world_;
  const bool is_tentative_;
  // Demands or laws may refuse a row that fits, so lookups take the slower path.
  const bool is_restricted_;
  Unleased<TermId> values_;
  Array<Frame> frames_;

  uint32_t at_ = kNowhere;    // This is the present instruction.
  bool is_fresh_ = true;      // It is being entered, and not returned to.
  uint32_t first_bound_ = 0;  // The routine's variables begin here in Plan::bound.
  // The instructions before this one have led to a solution since they were entered. They have not
  // failed for a known reason, so the search must not jump back from them.
  uint32_t solved_below_ = 0;
  int64_t unbilled_ = 0;  // This Work of advance() is not yet taken off the allowance.
  uint32_t entries_ = 0;

  Unleased<Answers::Cursor> cursors_;  // Each kCall has one.
  Unleased<uint32_t> open_calls_;      // The host has the goals of these instructions open.
  Unleased<Number> numbers_;           // Each operation in a comparison has its result at its slot.
  Goal args_;
  // Under injectivity, this says for a value which variable of Plan::bound took it last.
  FlatMap<uint32_t> takers_;
  // For is_new_match(). Tuples of arguments are numbered, and each instruction maps those that it
  // has matched since it was entered to their earliest positions.
  std::optional<SequenceNumbering> match_numbers_;
  Unleased<FlatMap<uint32_t>> matches_;
};

}  // namespace generalize
