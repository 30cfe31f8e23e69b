// The exact search for a pattern, on any number of threads. places.h has the model and its words.
//
// If the pattern must match all goals, any of them will do as the reference. Each thread then takes
// another, and the first to finish has the proof. If it need only match some, each goal that could
// be the first of the support gets a search, and all of those must finish.
#pragma once

#include <memory>
#include <mutex>

#include "algorithms/many_goals/patterns/encoding.h"

namespace generalize::patterns {

// What the threads and the heuristics know together.
class Board {
 public:
  Board(const ManyProblem& problem, Budget& budget);

  // The goals, from the one with the fewest literals that can pair.
  const Array<uint32_t>& order() const { return order_; }
  // About what it takes to state the first search.
  Work set_up() const { return set_up_; }

  // For what is known from elsewhere: an answer, and that none has more or, if as much, fewer
  // variables.
  void offer(Optimum score);
  void limit(Optimum most);

  bool is_closed() const;
  Progress progress() const;
  // The best that a search has found, if that is no worse than all offers. Not while one runs.
  const std::optional<Pattern>& pattern() const { return pattern_; }

 private:
  friend class PatternSearch;
  struct Task {
    Viewpoint viewpoint;
    Optimum most;
    bool is_done = false;
  };

  void list_tasks(Budget& budget);
  bool is_better(Optimum score) const;
  bool is_open(const Task& task) const {
    return !task.is_done && is_better(task.most) && is_better(most_);
  }
  bool is_closed_now() const;
  void lower(Optimum& most, Optimum found) const;

  const ManyProblem& problem_;
  Members classes_;
  Unleased<uint32_t> order_;
  Work set_up_ = 0;

  mutable std::mutex mutex_;  // for all that follows
  Array<Task> tasks_;
  size_t next_task_ = 0;
  Optimum most_{kValueOverflow, 0};
  std::optional<Optimum> best_;
  std::optional<Pattern> pattern_;
};

// One thread's share of the search.
class PatternSearch {
 public:
  PatternSearch(Board& board, Budget& budget);
  PatternSearch(const PatternSearch&) = delete;
  PatternSearch& operator=(const PatternSearch&) = delete;
  ~PatternSearch();

  // Goes on for about so much work. False if the board has nothing left for it. Throws LimitReached
  // and OverMemoryLimit.
  bool run(Work turn);
  // Looks for better patterns by local search, within the task that run() has begun.
  void climb(Work turn);
  bool has_begun() const { return attempt_ != nullptr; }

 private:
  struct Attempt;

  bool is_open();
  void advance(Work until);
  bool take_model();
  void widen_support();

  Board& board_;
  Budget& budget_;
  std::unique_ptr<Attempt> attempt_;
  uint64_t improvements_ = 0;
};

}  // namespace generalize::patterns
