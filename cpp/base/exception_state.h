// Where the C++ runtime is loaded late, as by a host written in C, glibc allocates a thread's
// exception state at its first throw, and aborts if it can't. So no first throw may be a bad_alloc.
#pragma once

#include <cstdlib>
#include <exception>

namespace generalize {

// For each thread, before it takes memory.
inline void allocate_exception_state() {
  [[maybe_unused]] const volatile int in_flight = std::uncaught_exceptions();
}

// For a thread whose own stack may have taken the last memory. It is sure to be safe only while no
// other thread allocates.
inline bool try_allocate_exception_state() {
  constexpr size_t kAmple = size_t{16} << 10;
  void* const volatile room = std::malloc(kAmple);  // even a nothrow new throws inside
  if (room == nullptr) return false;
  std::free(room);
  allocate_exception_state();
  return true;
}

}  // namespace generalize
