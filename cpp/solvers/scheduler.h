// The one way in which searches and heuristics take turns: stride scheduling.
//
// Each player has a share, and the next turn goes to the one that has had the least work for its
// share. Work is what the calling thread's Budget has been polled for, so the turns are the same on
// every run and every machine. They grow geometrically, which keeps their number logarithmic, and
// a player goes on where its last turn paused.
//
//   Scheduler scheduler(kFirstTurn, budget);
//   const auto search = scheduler.add(Technique::kSearch, 4);
//   const auto guess = scheduler.add(Technique::kGuess, 1, cost_of_its_tables);
//   while (is_open()) {
//     const Scheduler::Turn turn = scheduler.next().value();
//     turn.player == search ? tree.run(turn.work) : guesser.run(turn.work);
//   }
#pragma once

#include <algorithm>
#include <optional>

#include "base/budget.h"
#include "base/containers/array.h"

namespace generalize {

class Scheduler {
 public:
  // They are numbered from 0, in the order in which they were added. That order also breaks ties.
  using Player = size_t;
  struct Turn {
    Player player;
    Work work;  // it may take more or less, and is charged what it takes
  };

  Scheduler(Work first_turn, Budget& budget) : first_turn_(first_turn), budget_(budget) {}
  Scheduler(const Scheduler&) = delete;
  Scheduler& operator=(const Scheduler&) = delete;
  ~Scheduler() { charge_last_turn(); }

  // `set_up` is what its first turn will cost before it gains anything. It waits as if it had had
  // that much, so that an easy problem does not pay for it. A technique that is off gets no turn;
  // one that is eager does not wait, and all first turns are then as short as can be.
  Player add(Technique technique, double share, Work set_up = 0);
  // With a share of 0 it sits out.
  void set_share(Player player, double share) { accounts_[player].share = share; }
  void set_set_up(Player player, Work set_up) { accounts_[player].set_up = set_up; }
  // Of its turns that have ended.
  Work work_of(Player player) const { return accounts_[player].work; }

  // The length that its next turn will have, for a search that has to know it beforehand.
  Work turn_of(Player player) const { return std::max(first_turn_, work_of(player) / 2); }

  // Ends the last turn at once, so that work_of() and turn_of() include it.
  void charge_last_turn();
  // Ends the last turn. Gives nothing if all sit out.
  std::optional<Turn> next();

 private:
  struct Account {
    Technique technique;
    double share;
    Work set_up;
    Work work = 0;
  };

  Work first_turn_;
  Budget& budget_;
  Unleased<Account> accounts_;
  std::optional<Player> playing_;
  Work turn_began_ = 0;
};

}  // namespace generalize
