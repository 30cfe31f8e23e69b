// What one call may spend and use: time, steps, memory, threads and techniques.
//
// Every long loop calls step() or poll(). A search calls step(), and on `false` returns its best
// so far. Work that must finish, such as conversion, calls poll(). Both let the host interrupt by
// throwing, so all code in the core must be safe to unwind.
#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>

#include "base/cpu.h"
#include "base/sizes.h"
#include "base/statistics.h"

namespace generalize {

// The one unit in which effort is estimated, polled for and shared out: a nanosecond or two.
using Work = uint64_t;

struct Limits {
  std::optional<double> seconds;
  std::optional<uint64_t> steps;
  size_t memory = size_t{1} << 31;  // a Budget lowers it to kMaxMemory
  unsigned threads = 1;
  Isa isa = best_isa();
  Switches switches{};
  Statistics* statistics = nullptr;  // nothing is counted without them
};

enum class Stop : uint8_t { kNone, kTime, kSteps, kCancelled };

// Thrown where a limit was reached and no partial answer is right.
struct LimitReached {
  Stop cause;
};
struct OverMemoryLimit {
  size_t needed;
  size_t limit;
};

struct Progress {
  int64_t best;
  int64_t bound;
};

struct Usage {
  double seconds = 0;
  uint64_t steps = 0;
};

class Budget {
 public:
  struct Worker {};

  // `check_in` runs every few microseconds of work, on the constructing thread only.
  explicit Budget(const Limits& limits = {}, std::function<void()> check_in = {});
  // For another thread: it shares the limits of `parent`, which must outlive it.
  Budget(Worker, Budget& parent);
  Budget(const Budget&) = delete;
  Budget& operator=(const Budget&) = delete;
  ~Budget();

  // `work` is a rough cost, as Work. It paces the clock and the host, and measures turns.
  void poll(size_t work = kDefaultWork) {
    work_left_ -= static_cast<int64_t>(work);
    if (work_left_ < 0) check();
  }
  [[nodiscard]] bool step(size_t work = kDefaultWork) {
    poll(work);
    if (steps_left_ == 0 && !draw_steps()) return false;
    --steps_left_;
    return true;
  }
  void step_or_throw(size_t work = kDefaultWork) {
    if (!step(work)) throw LimitReached{cause()};
  }
  // For set-up that takes no steps, but is of no use once the search has been stopped.
  void poll_or_throw(size_t work = kDefaultWork) {
    poll(work);
    if (stopped()) throw LimitReached{cause()};
  }

  // All that this thread has polled for.
  Work work() const { return work_at_next_check_ - static_cast<Work>(work_left_); }

  bool uses(Technique technique) const {
    return shared_->limits.switches[technique] != Setting::kOff;
  }
  bool is_eager(Technique technique) const {
    return shared_->limits.switches[technique] == Setting::kEager;
  }
  // Whether to run a technique that is expected to pay only if `is_due`.
  bool uses(Technique technique, bool is_due) const {
    return is_due ? uses(technique) : is_eager(technique);
  }
  // After a run of the technique. A Scheduler counts the runs of its players, which report gains
  // alone.
  void count(Technique technique, uint64_t gains) {
    if (statistics_ != nullptr) add_counts(technique, 1, gains, 0);
  }
  void count_gains(Technique technique, uint64_t gains) {
    if (statistics_ != nullptr) add_counts(technique, 0, gains, 0);
  }
  void count_turn(Technique technique, Work work) {
    if (statistics_ != nullptr) add_counts(technique, 1, 0, work);
  }

  bool has_limit() const { return shared_->limits.seconds || shared_->limits.steps; }
  bool has_stepped() const {
    return shared_->steps_left != shared_->limits.steps.value_or(UINT64_MAX);
  }
  bool stopped() const { return cause() != Stop::kNone; }
  Stop cause() const { return shared_->stop.load(std::memory_order_relaxed); }
  // Stops every thread of this call, for good.
  void stop(Stop cause);
  void cancel() { stop(Stop::kCancelled); }

  bool fits(size_t bytes) const { return bytes <= memory_left(); }
  size_t memory_left() const { return shared_->limits.memory - shared_->memory_used.load(); }

  unsigned threads() const { return shared_ == &own_ ? own_.limits.threads : 1; }
  Isa isa() const { return shared_->limits.isa; }
  double seconds_used() const;
  bool has_time_for(double seconds) const {
    return !shared_->limits.seconds || seconds_used() + seconds < *shared_->limits.seconds;
  }

  // For a search that is resumed in a later call, under the same limits.
  Usage usage() const;
  void count_as_used(Usage earlier);

  // For a job with a Budget of its own: the limits that are left, and what the job then took.
  Limits limits_left() const;
  size_t memory_used() const { return shared_->memory_used.load(); }
  void spend_steps(uint64_t steps);

  // For the host to show while it waits.
  void report(Progress progress);
  std::optional<Progress> progress() const;

 private:
  friend class Lease;
  static constexpr size_t kDefaultWork = 16;

  struct Shared {
    Limits limits;
    std::chrono::steady_clock::time_point start;
    std::atomic<Stop> stop{Stop::kNone};
    std::atomic<uint64_t> steps_left{0};
    std::atomic<size_t> memory_used{0};
    std::atomic<int64_t> best{-1};
    std::atomic<int64_t> bound{-1};
  };

  void check();
  bool draw_steps();
  void add_counts(Technique technique, uint64_t runs, uint64_t gains, Work work);

  Shared own_;
  Shared* shared_;
  std::function<void()> check_in_;
  Statistics* statistics_;
  int64_t work_left_;
  Work work_at_next_check_;
  uint64_t steps_left_ = 0;
};

// A share of the memory limit, taken before the allocation that it stands for. The containers hold
// one, so an algorithm needs its own only for memory that they do not manage.
class Lease {
 public:
  // Counts against no limit: for what is small, or outlives the call.
  Lease() = default;
  // Throws OverMemoryLimit, as resize() and copying do.
  explicit Lease(Budget& budget, size_t bytes = 0) : shared_(budget.shared_) { resize(bytes); }
  Lease(const Lease& other) : Lease(other, other.bytes_) {}
  // Against the same limit as `other`.
  Lease(const Lease& other, size_t bytes) : shared_(other.shared_) { resize(bytes); }
  Lease(Lease&& other) noexcept : shared_(other.shared_), bytes_(std::exchange(other.bytes_, 0)) {}
  Lease& operator=(Lease other) noexcept {
    std::swap(shared_, other.shared_);
    std::swap(bytes_, other.bytes_);
    return *this;
  }
  ~Lease() {
    if (bytes_ != 0) give_back();
  }

  void resize(size_t bytes) {
    if (shared_ != nullptr && bytes != bytes_) exchange_for(bytes);
  }
  void grow(size_t bytes) { resize(bytes_ + bytes); }

 private:
  void exchange_for(size_t bytes);
  void give_back() noexcept;

  Budget::Shared* shared_ = nullptr;
  size_t bytes_ = 0;
};

}  // namespace generalize
