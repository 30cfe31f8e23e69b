// Calls to the rules of the host, which is the Prolog program that asks, and a memo of their
// answers, so that a goal that comes again is not run again. Answers are fetched one at a time,
// since a rule may have endlessly many, or raise an error after those that a proof needs. prover.h
// defines the words.
#pragma once

#include "algorithms/matching/host.h"

namespace generalize {

// What has been shown about a rule, which decides the shortcuts that a query may take around it.
enum class Trust : uint8_t {
  kOpaque,    // Nothing is known, so it must get exactly the calls that the host would make.
  kPure,      // Its answers depend on its arguments alone, so a call may be left out.
  kHarmless,  // It is pure, ends, and catches nothing, so it may be tried on any values.
};

// The host implements this to run goals. Goals and values are terms of the query's TermLayer, in
// which a hole stands for each unbound variable.
class Rules {
 public:
  enum class Reply : uint8_t {
    kAnswer,
    // After each of the following, the host has closed the goal itself.
    kLastAnswer,
    kNoAnswer,
    kUnusable,  // A value is not ground, the answer is undefined, or a tentative call gave up.
  };

  // An answer is undefined if tabling finds it neither true nor false (well-founded semantics).
  enum class Manner : uint8_t {
    kPlain,      // The rule is harmless, and is simply called.
    kWatchful,   // The rule may use tabling, so the host checks for undefined answers.
    kTentative,  // The program might never make this call, so an error or a long run is given up.
  };

  virtual ~Rules() = default;

  // The literal is a term of the clause's own store.
  virtual Trust trust(TermId literal) = 0;

  // Open goals form a stack: next() and close() apply to the one that was opened last.
  virtual void open(TermId goal, Manner manner) = 0;
  // Appends the next answer: the values of the holes that are read, which are those whose variables
  // the query needs later, in the order of their numbers.
  virtual Reply next(Array<TermId>& values) = 0;
  virtual void close() = 0;
};

// The answers of each goal form a linked list, which grows when a cursor comes to its end.
class Answers {
 public:
  // A cursor goes through the answers of one goal.
  struct Cursor {
    TermId goal;
    uint32_t link;     // This cell leads to the next answer.
    uint32_t taken;    // So many answers have been given out.
    uint32_t fetched;  // So many have come from the host since it opened the goal.
    bool is_open;      // The host has the goal open for this cursor.
  };
  // After kUnusable, only the host can decide the query.
  enum class Found : uint8_t { kAnswer, kNone, kUnusable };

  Answers(Rules& rules, Budget& budget)
      : rules_(rules), budget_(budget), links_(budget), cells_(budget) {}

  Trust trust(TermId literal) { return rules_.trust(literal); }

  Cursor start(TermId goal);
  // Moves to the next answer, whose `width` values are then at values(). Any goal that was opened
  // after this cursor's must have been closed.
  Found next(Cursor& cursor, uint32_t width, Rules::Manner manner);
  const TermId* values(const Cursor& cursor) const { return cells_.data() + cursor.link + 1; }
  void close(Cursor& cursor);

  bool is_known_to_fail(TermId goal) const {
    const uint32_t* link = links_.find(goal);
    return link != nullptr && cells_[*link] == kEnd;
  }
  void forget() {
    links_.clear();
    cells_.clear();
  }

 private:
  // A link is the cell of the next answer, or one of these two.
  static constexpr uint32_t kEnd = UINT32_MAX;
  static constexpr uint32_t kNotFetched = UINT32_MAX - 1;
  // A goal with more answers is unusable here, so the proof is left to the host, which can
  // backtrack through them without storing them.
  static constexpr uint32_t kMostAnswers = 1 << 15;

  bool fetch(Cursor& cursor, uint32_t width, Rules::Manner manner);

  Rules& rules_;
  Budget& budget_;
  // For each goal, this gives the cell that links to its first answer.
  FlatMap<uint32_t> links_;
  // A goal takes one cell, its link. An answer takes a link, and then a cell for each value.
  Array<uint32_t> cells_;
  Unleased<TermId> fetched_;
};

}  // namespace generalize
