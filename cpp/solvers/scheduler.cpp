#include "solvers/scheduler.h"

#include <algorithm>

namespace generalize {

Scheduler::Player Scheduler::add(Technique technique, double share, Work set_up) {
  if (budget_.is_eager(technique)) first_turn_ = 1;
  accounts_.push_back({technique, share, set_up});
  return accounts_.size() - 1;
}

std::optional<Scheduler::Turn> Scheduler::next() {
  charge_last_turn();
  double least = 0;
  for (Player player = 0; player < accounts_.size(); ++player) {
    const Account& account = accounts_[player];
    if (account.share <= 0 || !budget_.uses(account.technique)) continue;
    const bool waits = account.work == 0 && !budget_.is_eager(account.technique);
    const double had = static_cast<double>(waits ? account.set_up : account.work) / account.share;
    if (playing_ && had >= least) continue;
    playing_ = player;
    least = had;
  }
  if (!playing_) return std::nullopt;
  turn_began_ = budget_.work();
  return Turn{*playing_, turn_of(*playing_)};
}

// A turn that polled for little is charged as if it had not been so quick, or it could come again
// without end.
void Scheduler::charge_last_turn() {
  if (!playing_) return;
  Account& account = accounts_[*std::exchange(playing_, std::nullopt)];
  const Work work = budget_.work() - turn_began_;
  account.work += std::max(work, account.work / 64 + 1);
  budget_.count_turn(account.technique, work);
}

}  // namespace generalize
