// Runs the routines of a Plan by backtracking. It allocates nothing for a run, and can be stopped
// and resumed between any two steps.
#pragma once

#include "algorithms/matching/answers.h"
#include "algorithms/matching/plan.h"

namespace generalize {

enum class Outcome : uint8_t {
  kYes,
  kNo,
  kUnfinished,  // the allowance is used up
  kAskHost,     // it met something that only the host can decide
};

class Search {
 public:
  // A step of the Budget is this many of the plan's, which each take a few nanoseconds.
  static constexpr uint32_t kEntriesPerStep = 16;

  // A tentative search has values that the host might never reach. So it calls harmless rules
  // alone, and gives kAskHost at any other.
  Search(const Plan& plan, World& world, bool is_tentative = false);

  // By slot. The caller sets those that the routine takes as known.
  Array<TermId>& values() { return values_; }

  void start(uint32_t routine);
  // Goes on to the next solution. Each row or step that it tries is taken off `allowance`.
  // Throws LimitReached.
  Outcome run(int64_t& allowance);
  // Closes the goals that the host has open for this search.
  void stop() { close_calls(kNowhere); }

  // After kUnfinished: the step that it was about to enter, and a way to give up the present
  // choice of an earlier one.
  uint32_t position() const { return at_; }
  void go_back_to(uint32_t step);

 private:
  struct Frame {
    // A lookup tries the rows from `next` to `last`, and then those from `first` to `turn`.
    const uint32_t* next;
    const uint32_t* last;
    const uint32_t* first;
    const uint32_t* turn;
    uint32_t way;
  };

  Outcome advance(const Step& step, Frame& frame, bool is_fresh);
  FactIndex::Rows candidates(const Way& way);
  bool look_up_plainly(const Step& step, Frame& frame, bool is_fresh, int64_t& allowance);
  void find_rows(const Step& step, Frame& frame);
  bool look_up(const Step& step, Frame& frame, bool is_fresh);
  bool unpack(const Step& step, Frame& frame, bool is_fresh);
  Outcome compare(const Condition& condition);
  Outcome call(const Step& step, bool is_fresh);
  TermId build(const Condition& condition);
  template <class Values>
  bool apply(const Way& way, const Values& value_at);
  bool admits(const Step& step);
  bool is_new_match(const Step& step);
  void close_calls(uint32_t after) {
    for (; !open_calls_.empty() && (after == kNowhere || open_calls_.back() > after);
         open_calls_.pop_back()) {
      world_.answers->close(cursors_[open_calls_.back()]);
    }
  }

  const Plan& plan_;
  World& world_;
  const bool is_tentative_;
  const bool is_restricted_;
  Array<TermId> values_;
  Array<Frame> frames_;

  uint32_t at_ = kNowhere;
  bool is_fresh_ = true;
  uint32_t first_bound_ = 0;   // of the routine
  uint32_t solved_below_ = 0;  // the steps before this one have led to a solution
  int64_t tried_ = 0;          // by advance(), and not yet taken off the allowance
  uint32_t entries_ = 0;

  Array<Answers::Cursor> cursors_;  // by step
  Array<uint32_t> open_calls_;
  Array<Number> numbers_;  // by slot
  Goal args_;
  FlatMap<uint32_t> takers_;  // for a value, where in Plan::bound it was last taken
  // By step: its matches since it was entered, each with its earliest position.
  Array<FlatMap<std::pair<uint32_t, uint32_t>>> matches_;
};

}  // namespace generalize
