// Chronological backtracking. The arguments that have to be variables are settled before any
// choice among the others, which is where most clashes show.
#include "algorithms/cutting/model/cutter.h"

namespace generalize::cutting {
namespace {

// Below this τ a pair that recurs is walked again, which is cheaper than remembering it.
constexpr Value kRememberFromTau = 16;
constexpr size_t kFreeRetries = 32;
constexpr size_t kFreeRetriesIfExhaustive = 1024;
constexpr size_t kBytesPerTask = 192;

}  // namespace

std::optional<Value> Cutter::expand(TermPair root, const CutStyle& style) {
  style_ = style;
  size_before_ = variables_.size();
  tau_ = 0;
  agenda_ = kEnd;
  tasks_.clear();
  choices_.clear();
  used_.clear();
  finished_.clear();
  remembered_.clear();

  const size_t free_retries = style.exhaustive ? kFreeRetriesIfExhaustive : kFreeRetries;
  size_t retries = 0;
  for (bool fits = open(root, false);;) {
    if (fits) {
      if (agenda_ == kEnd) return tau_;
      const Task task = tasks_[agenda_];
      agenda_ = task.next;
      fits = perform(task);
    } else if (!choices_.empty() &&
               (++retries <= free_retries || (style.exhaustive && budget_.step()))) {
      fits = retry();
    } else {
      undo();
      return std::nullopt;
    }
  }
}

bool Cutter::perform(Task task) {
  const TermPair pair = task.pair;
  const uint64_t key = pair_key(pair.left, pair.right);
  if (task.tau_before != kUnknown) {
    budget_.poll(32);
    finished_[key] = tau_ - task.tau_before;
    remembered_.push_back(key);
    return true;
  }
  if (const Value* tau = finished_.find(key); tau != nullptr && *tau != kUnknown) {
    tau_ = add_values(tau_, *tau);
    return true;
  }
  if (!may_cut_) return open(pair, true);
  if (style_.reuse && variables_.contains(pair)) return cut(pair);
  if (!variables_.admits(pair)) return open(pair, true);
  const bool cut_first = random_.below(CutStyle::kAlways) < style_.shallowness;
  choices_.push_back(
      {pair, !cut_first, agenda_, tasks_.size(), used_.size(), remembered_.size(), tau_});
  return cut_first ? cut(pair) : open(pair, true);
}

bool Cutter::retry() {
  const Choice choice = choices_.back();
  choices_.pop_back();
  release(choice.used);
  for (; remembered_.size() > choice.remembered; remembered_.pop_back()) {
    finished_[remembered_.back()] = kUnknown;
  }
  tasks_.shrink_to(choice.tasks);
  agenda_ = choice.agenda;
  tau_ = choice.tau;
  if (!choice.cut) return open(choice.pair, true);
  // Its other occurrences must not repeat the expansion that failed.
  if (store_.tau(choice.pair.left) >= kRememberFromTau) push(choice.pair, tau_);
  return cut(choice.pair);
}

bool Cutter::cut(TermPair pair) {
  if (!variables_.admits(pair)) return false;
  variables_.add(pair);
  used_.push_back(pair);
  return variables_.size() - size_before_ <= style_.most_new;
}

bool Cutter::open(TermPair pair, bool remember) {
  if (remember && store_.tau(pair.left) >= kRememberFromTau) push(pair, tau_);
  tau_ = add_values(tau_, 1);
  for (uint32_t i = store_.arity(pair.left); i-- > 0;) {
    budget_.poll();
    ++work_;
    const TermPair arg{store_.arg(pair.left, i), store_.arg(pair.right, i)};
    if (arg.left == arg.right && store_.is_ground(arg.left)) {
      tau_ = add_values(tau_, store_.tau(arg.left));
    } else if (store_.same_functor(arg.left, arg.right)) {
      push(arg, kUnknown);
    } else if (!cut(arg)) {
      return false;
    }
  }
  return true;
}

void Cutter::push(TermPair pair, Value tau_before) {
  if (tasks_.size() == leased_tasks_) {
    leased_tasks_ += leased_tasks_ / 4 + 16;
    lease_.resize(bytes_for(leased_tasks_, kBytesPerTask));
  }
  tasks_.push_back({pair, agenda_, tau_before});
  agenda_ = static_cast<uint32_t>(tasks_.size() - 1);
}

void Cutter::release(size_t keep) {
  for (; used_.size() > keep; used_.pop_back()) {
    budget_.poll();
    variables_.remove(used_.back());
  }
}

}  // namespace generalize::cutting
