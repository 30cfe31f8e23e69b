// The best answer so far of a search that maximizes, shared by its threads.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <mutex>
#include <utility>

namespace generalize {

template <class Answer>
class Incumbent {
 public:
  // Only answers above `value` are taken. `on_improved` is called under the lock.
  Incumbent(int64_t value, Answer answer, std::function<void(int64_t)> on_improved = {})
      : value_(value), answer_(std::move(answer)), on_improved_(std::move(on_improved)) {}

  int64_t value() const { return value_.load(std::memory_order_relaxed); }
  // Not while other threads search.
  const Answer& answer() const { return answer_; }
  Answer copy_of_answer() {
    const std::lock_guard<std::mutex> lock(mutex_);
    return answer_;
  }

  bool offer(int64_t value, const Answer& answer) {
    if (value <= this->value()) return false;
    const std::lock_guard<std::mutex> lock(mutex_);
    if (value <= this->value()) return false;
    answer_ = answer;
    value_.store(value, std::memory_order_relaxed);
    if (on_improved_) on_improved_(value);
    return true;
  }

 private:
  std::atomic<int64_t> value_;
  Answer answer_;
  std::function<void(int64_t)> on_improved_;
  std::mutex mutex_;
};

}  // namespace generalize
