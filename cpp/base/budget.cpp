#include "base/budget.h"

#include <algorithm>
#include <cassert>

namespace generalize {
namespace {

constexpr int64_t kWorkBetweenChecks = 1 << 14;
// Threads draw steps in batches, so that they seldom touch the shared count.
constexpr uint64_t kStepsPerDraw = 256;

}  // namespace

Budget::Budget(const Limits& limits, std::function<void()> check_in)
    : shared_(&own_),
      check_in_(std::move(check_in)),
      statistics_(limits.statistics),
      work_left_(kWorkBetweenChecks),
      work_at_next_check_(kWorkBetweenChecks) {
  own_.limits = limits;
  own_.limits.memory = std::min(limits.memory, kMaxMemory);
  own_.start = std::chrono::steady_clock::now();
  own_.steps_left = limits.steps.value_or(UINT64_MAX);
  if (limits.seconds && *limits.seconds <= 0) stop(Stop::kTime);
}

Budget::Budget(Worker, Budget& parent)
    : shared_(parent.shared_),
      statistics_(parent.statistics_),
      work_left_(kWorkBetweenChecks),
      work_at_next_check_(kWorkBetweenChecks) {
  assert(shared_->limits.threads > 1);
}

Budget::~Budget() { shared_->steps_left += steps_left_; }

double Budget::seconds_used() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - shared_->start).count();
}

Usage Budget::usage() const {
  return {seconds_used(),
          shared_->limits.steps.value_or(UINT64_MAX) - shared_->steps_left - steps_left_};
}

void Budget::count_as_used(Usage earlier) {
  shared_->start -= std::chrono::duration_cast<std::chrono::steady_clock::duration>(
      std::chrono::duration<double>(earlier.seconds));
  spend_steps(earlier.steps);
  check();
}

Limits Budget::limits_left() const {
  Limits left = shared_->limits;
  left.threads = threads();
  if (left.seconds) left.seconds = std::max(0.0, *left.seconds - seconds_used());
  if (left.steps) left.steps = shared_->steps_left + steps_left_;
  if (stopped()) left.seconds = 0;
  return left;
}

void Budget::spend_steps(uint64_t steps) {
  const uint64_t drawn = std::min(steps, steps_left_);
  steps_left_ -= drawn;
  uint64_t left = shared_->steps_left.load();
  while (!shared_->steps_left.compare_exchange_weak(left, left - std::min(steps - drawn, left))) {
  }
}

void Budget::report(Progress progress) {
  shared_->best.store(progress.best, std::memory_order_relaxed);
  shared_->bound.store(progress.bound, std::memory_order_relaxed);
}

std::optional<Progress> Budget::progress() const {
  const Progress progress{shared_->best.load(), shared_->bound.load()};
  if (progress.best < 0 || progress.bound < 0) return std::nullopt;
  return progress;
}

// One thread is spared the locked instructions.
void Budget::add_counts(Technique technique, uint64_t runs, uint64_t gains, Work work) {
  const auto add = [is_alone = shared_->limits.threads == 1](std::atomic<uint64_t>& counter,
                                                             uint64_t amount) {
    if (is_alone) {
      counter.store(counter.load(std::memory_order_relaxed) + amount, std::memory_order_relaxed);
    } else if (amount > 0) {
      counter.fetch_add(amount, std::memory_order_relaxed);
    }
  };
  Statistics::Counters& counters = (*statistics_)[technique];
  add(counters.runs, runs);
  add(counters.gains, gains);
  add(counters.work, work);
}

void Budget::check() {
  work_at_next_check_ = work() + kWorkBetweenChecks;
  work_left_ = kWorkBetweenChecks;
  if (check_in_) check_in_();
  if (shared_->limits.seconds && seconds_used() >= *shared_->limits.seconds) stop(Stop::kTime);
  if (stopped()) steps_left_ = 0;
  // A worker's host is the thread that started it: when that gives up, so must work that polls.
  if (shared_ != &own_ && cause() == Stop::kCancelled) throw LimitReached{Stop::kCancelled};
}

bool Budget::draw_steps() {
  if (stopped()) return false;
  uint64_t left = shared_->steps_left.load();
  do {
    steps_left_ = std::min(left, kStepsPerDraw);
  } while (!shared_->steps_left.compare_exchange_weak(left, left - steps_left_));
  if (steps_left_ == 0) stop(Stop::kSteps);
  return steps_left_ != 0;
}

void Budget::stop(Stop cause) {
  if (cause == Stop::kCancelled || !stopped()) shared_->stop = cause;
  steps_left_ = 0;
}

// A call on one thread is spared the locked instructions: a small one takes hundreds of leases.
void Lease::exchange_for(size_t bytes) {
  size_t used = shared_->memory_used.load();
  do {
    const size_t others = used - bytes_;
    if (bytes > shared_->limits.memory - others) {
      throw OverMemoryLimit{others + bytes, shared_->limits.memory};
    }
    if (shared_->limits.threads == 1) {
      shared_->memory_used.store(others + bytes, std::memory_order_relaxed);
      break;
    }
  } while (!shared_->memory_used.compare_exchange_weak(used, used - bytes_ + bytes));
  if (Statistics* statistics = shared_->limits.statistics) {
    const size_t now = used - bytes_ + bytes;
    size_t most = statistics->most_bytes.load(std::memory_order_relaxed);
    while (now > most && !statistics->most_bytes.compare_exchange_weak(most, now)) {
    }
  }
  bytes_ = bytes;
}

void Lease::give_back() noexcept {
  std::atomic<size_t>& used = shared_->memory_used;
  if (shared_->limits.threads == 1) {
    used.store(used.load() - bytes_, std::memory_order_relaxed);
  } else {
    used -= bytes_;
  }
}

}  // namespace generalize
