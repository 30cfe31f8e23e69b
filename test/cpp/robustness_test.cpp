// Every operation of the core on arbitrary input, and with an allocation failing at every point.
#include <gtest/gtest.h>

#include <atomic>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <new>

#include "base/random.h"
#include "support/byte_trial.h"

namespace {

// The allocation that brings this to zero fails. Negative: none does.
std::atomic<int64_t> allocations_left{-1};

}  // namespace

void* operator new(size_t bytes) {
  if (allocations_left.load() >= 0 && allocations_left.fetch_sub(1) == 0) throw std::bad_alloc();
  if (void* memory = std::malloc(bytes == 0 ? 1 : bytes)) return memory;
  throw std::bad_alloc();
}
void* operator new(size_t bytes, const std::nothrow_t&) noexcept {
  return std::malloc(bytes == 0 ? 1 : bytes);
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, size_t) noexcept { std::free(memory); }

namespace generalize::testing {
namespace {

Unleased<uint8_t> random_bytes(Random& random, uint32_t most) {
  Unleased<uint8_t> bytes(8 + random.below(most));
  for (uint8_t& byte : bytes) byte = random.below(256);
  return bytes;
}

TEST(Robustness, RandomBytesGiveValidAnswers) {
  Random random;
  for (int trial = 0; trial < 3000; ++trial) {
    ASSERT_EQ(fault_on_bytes(random_bytes(random, 120)), "") << "trial " << trial;
  }
}

TEST(Robustness, WhatTheFuzzerFoundStaysFixed) {
  size_t count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(FUZZ_FINDINGS)) {
    std::ifstream file(entry.path(), std::ios::binary);
    const std::string bytes(std::istreambuf_iterator<char>(file), {});
    EXPECT_EQ(fault_on_bytes({bytes.begin(), bytes.end()}), "") << entry.path();
    ++count;
  }
  EXPECT_GT(count, 0U);
}

// The sanitizers catch what the unwinding leaks or breaks.
TEST(Robustness, AFailedAllocationUnwindsAndTheNextCallWorks) {
  Random random;
  size_t failures = 0;
  const Around fail_each_in_turn = [&](const std::function<void()>& call) {
    for (int64_t allowed = 0;; allowed += 1 + allowed / 64) {
      allocations_left = allowed;
      try {
        call();
        allocations_left = -1;
        return;
      } catch (const std::bad_alloc&) {
        ++failures;
      } catch (...) {
        allocations_left = -1;
        throw;
      }
    }
  };
  for (int trial = 0; trial < 300; ++trial) {
    ASSERT_EQ(fault_on_bytes(random_bytes(random, 160), fail_each_in_turn), "")
        << "trial " << trial;
  }
  EXPECT_GT(failures, 5000U);
}

}  // namespace
}  // namespace generalize::testing
