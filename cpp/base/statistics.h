// The switches and counters of the techniques, which techniques.h lists.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>

namespace generalize {

// It is opaque here, so that a new technique rebuilds only the files that name one.
enum class Technique : uint8_t;
constexpr size_t kMostTechniques = 128;

enum class Setting : uint8_t {
  kOn,
  kOff,
  kEager,  // it does not wait until it is likely to pay, so that a small test reaches it
};

// Only tests and benchmarks change these. Every technique begins as kOn.
class Switches {
 public:
  Setting operator[](Technique technique) const {
    const auto number = static_cast<size_t>(technique);
    return static_cast<Setting>(words_[number / kPerWord] >> shift(number) & 3);
  }
  Switches& set(Technique technique, Setting setting) {
    const auto number = static_cast<size_t>(technique);
    uint64_t& word = words_[number / kPerWord];
    word = (word & ~(uint64_t{3} << shift(number))) | static_cast<uint64_t>(setting)
                                                          << shift(number);
    return *this;
  }

 private:
  static constexpr size_t kPerWord = 32;
  static constexpr size_t shift(size_t number) { return 2 * (number % kPerWord); }

  uint64_t words_[kMostTechniques / kPerWord] = {};
};

// What one call has done, on all its threads.
struct Statistics {
  struct Counters {
    std::atomic<uint64_t> runs{0};
    std::atomic<uint64_t> gains{0};  // in the unit that the technique's row names
    std::atomic<uint64_t> work{0};   // of the turns that a Scheduler has given it
  };

  Counters& operator[](Technique technique) { return counters[static_cast<size_t>(technique)]; }

  Counters counters[kMostTechniques];
  std::atomic<size_t> most_bytes{0};
};

}  // namespace generalize
