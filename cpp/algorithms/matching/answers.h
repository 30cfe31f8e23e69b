// The answers of the rules that a query calls, so that no goal is called twice: memoization. They
// are fetched one at a time, since a rule may have endlessly many, or raise an error after those
// that a proof needs.
#pragma once

#include "algorithms/matching/host.h"

namespace generalize {

// What has been shown about a rule, and so which shortcuts a query may take around it.
enum class Trust : uint8_t {
  kOpaque,    // nothing: it must get exactly the calls that the host would make
  kPure,      // its answers depend on its arguments alone, so a call may be left out
  kHarmless,  // it also ends and catches nothing, so it may be tried on any values
};

// Calls goals in the host. Terms are those of the query's layer.
class Rules {
 public:
  enum class Reply : uint8_t {
    kAnswer,
    // After these the goal is closed.
    kLastAnswer,
    kNoAnswer,
    kUnusable,  // a value is not ground, the answer is undefined, or a tentative call gave up
  };

  enum class Manner : uint8_t {
    kPlain,      // for a harmless rule
    kWatchful,   // for any other, whose answers may be undefined
    kTentative,  // the program might never make this call, so it gives up rather than raise or wait
  };

  virtual ~Rules() = default;

  // For a literal in the store of the clause.
  virtual Trust trust(TermId literal) = 0;

  // Open goals form a stack.
  virtual void open(TermId goal, Manner manner) = 0;
  // Adds the values of the holes that are read, in the order of their numbers.
  virtual Reply next(Array<TermId>& values) = 0;
  virtual void close() = 0;
};

class Answers {
 public:
  // A place among the answers of one goal.
  struct Cursor {
    TermId goal;
    uint32_t link;     // the cell that leads to the next answer
    uint32_t taken;    // answers so far
    uint32_t fetched;  // answers of the open goal so far
    bool is_open;      // whether the host has the goal open for this cursor
  };
  enum class Found : uint8_t { kAnswer, kNone, kUnusable };

  Answers(Rules& rules, Budget& budget) : rules_(rules), links_(budget), cells_(budget) {}

  Trust trust(TermId literal) { return rules_.trust(literal); }

  Cursor start(TermId goal);
  // With kAnswer, values() are its `width` values. Any goal opened since must be closed.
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
  static constexpr uint32_t kEnd = UINT32_MAX;
  static constexpr uint32_t kNotFetched = UINT32_MAX - 1;
  // A goal with more is left to the host, which needs no memory to go through them.
  static constexpr uint32_t kMostAnswers = 1 << 15;

  bool fetch(Cursor& cursor, uint32_t width, Rules::Manner manner);

  Rules& rules_;
  FlatMap<uint32_t> links_;  // by goal
  Array<uint32_t> cells_;    // a link for each goal; a link and the values for each answer
  Array<TermId> fetched_;
};

}  // namespace generalize
