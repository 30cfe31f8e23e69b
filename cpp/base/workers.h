// Threads that help one call, and never outlive it.
#pragma once

#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "base/budget.h"

namespace generalize {

class Workers {
 public:
  explicit Workers(Budget& budget) : budget_(budget) {}
  // Cancels the budget if a thread still runs, which only happens while an exception unwinds.
  ~Workers();

  // Runs `job` on up to `count` threads, each with its own Budget: fewer if the system has no more.
  // A job that throws cancels the budget.
  void start(unsigned count, const std::function<void(Budget&)>& job);
  // Waits for all, polling the host meanwhile, and rethrows the first exception of a job.
  void join();

 private:
  bool get_ready();
  void run(const std::function<void(Budget&)>& job);

  Budget& budget_;
  std::vector<std::thread> threads_;
  std::mutex mutex_;
  std::condition_variable started_;
  size_t starting_count_ = 0;
  std::condition_variable finished_;
  size_t finished_count_ = 0;
  std::exception_ptr failure_;
};

// Waits on `condition` for a moment, then polls the host without the lock.
void wait_briefly(std::condition_variable& condition, std::unique_lock<std::mutex>& lock,
                  Budget& budget);

}  // namespace generalize
