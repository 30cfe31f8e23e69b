#include "base/workers.h"

#include <system_error>

#include "base/exception_state.h"

#ifndef _WIN32
#include <csignal>
#endif

namespace generalize {
namespace {

// Threads inherit the mask. Signals must go to the host's own threads, which can handle them.
class SignalsBlocked {
#ifndef _WIN32
 public:
  SignalsBlocked() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &saved_);
  }
  ~SignalsBlocked() { pthread_sigmask(SIG_SETMASK, &saved_, nullptr); }

 private:
  sigset_t saved_{};
#endif
};

}  // namespace

Workers::~Workers() {
  if (threads_.empty()) return;
  budget_.cancel();
  for (std::thread& thread : threads_) thread.join();
}

void Workers::start(unsigned count, const std::function<void(Budget&)>& job) {
  [[maybe_unused]] const SignalsBlocked blocked;
  threads_.reserve(threads_.size() + count);
  std::unique_lock<std::mutex> lock(mutex_);
  try {
    for (unsigned i = 0; i < count; ++i) {
      threads_.emplace_back([this, job] { run(job); });
      ++starting_count_;
    }
  } catch (const std::system_error&) {
    // The calling thread works too, so the answer only comes later.
  }
  started_.wait(lock, [this] { return starting_count_ == 0; });
}

// The threads get ready one at a time, and none works until all are.
bool Workers::get_ready() {
  std::unique_lock<std::mutex> lock(mutex_);
  const bool is_ready = try_allocate_exception_state();
  if (--starting_count_ == 0) started_.notify_all();
  started_.wait(lock, [this] { return starting_count_ == 0; });
  return is_ready;
}

void Workers::run(const std::function<void(Budget&)>& job) {
  Budget budget(Budget::Worker{}, budget_);
  try {
    if (get_ready()) job(budget);
  } catch (...) {
    const std::lock_guard<std::mutex> lock(mutex_);
    if (!failure_) failure_ = std::current_exception();
    budget.cancel();
  }
  const std::lock_guard<std::mutex> lock(mutex_);
  ++finished_count_;
  finished_.notify_one();
}

void Workers::join() {
  {
    std::unique_lock<std::mutex> lock(mutex_);
    while (finished_count_ < threads_.size()) wait_briefly(finished_, lock, budget_);
  }
  for (std::thread& thread : threads_) thread.join();
  threads_.clear();
  finished_count_ = 0;
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void wait_briefly(std::condition_variable& condition, std::unique_lock<std::mutex>& lock,
                  Budget& budget) {
  constexpr size_t kMillisecondOfWork = 1000000;
  condition.wait_for(lock, std::chrono::milliseconds(1));
  lock.unlock();
  budget.poll(kMillisecondOfWork);
  lock.lock();
}

}  // namespace generalize
