// Powers and logarithms to the base 2, right to some four digits, for iterations that prove
// nothing. They are plain arithmetic, so loops over them vectorize and every library agrees.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>

#include "base/budget.h"

namespace generalize::fast {

// Exponents are cut off here, so that products of two powers neither overflow nor underflow.
constexpr float kMostExponent = 60;

inline int32_t to_bits(float number) {
  int32_t bits = 0;
  std::memcpy(&bits, &number, sizeof bits);
  return bits;
}
inline float from_bits(int32_t bits) {
  float number = 0;
  std::memcpy(&number, &bits, sizeof number);
  return number;
}

// max(number, 0), and the nearest number from -most to most. Comparing floats would make branches.
inline float positive(float number) { return from_bits(std::max(to_bits(number), 0)); }
inline float within(float most, float number) {
  const int32_t bits = to_bits(number);
  return from_bits(std::min(bits & INT32_MAX, to_bits(most)) | (bits & INT32_MIN));
}

inline float exp2(float exponent) {
  constexpr int32_t kShift = 64;  // makes truncation round down
  exponent = within(kMostExponent, exponent) + kShift;
  const auto whole = static_cast<int32_t>(exponent);
  const float part = exponent - static_cast<float>(whole);
  return from_bits((whole - kShift + 127) << 23) *
         (1 + part * (0.695556F + part * (0.226169F + part * 0.078275F)));
}

// Of 0 it is -127.
inline float log2(float number) {
  const int32_t bits = to_bits(number);
  const float part = static_cast<float>(bits & 0x7FFFFF) / (1 << 23);
  return static_cast<float>((bits >> 23) - 127) +
         part * (1.438068F + part * (-0.674666F + part * (0.317980F - part * 0.081382F)));
}

// Calls visit(i) for i below `count`, in vector instructions where the compiler can. No visit
// may read what another writes.
template <class Visit>
void each(size_t count, Budget& budget, const Visit& visit) {
  budget.poll(count / 2);
  dispatch(budget.isa(), [count, &visit] {
    const Visit own = visit;  // no store can change a copy, so its fields stay in registers
#ifndef __clang__
#pragma GCC ivdep
#endif
    for (size_t i = 0; i < count; ++i) own(i);
  });
}

// Likewise, in an order that keeps neighbours apart. They often add to one sum, and each would
// wait for the last.
template <class Visit>
void each_apart(size_t count, Budget& budget, const Visit visit) {
  budget.poll(count);
  const size_t quarter = count / 4;
  for (size_t i = 0; i < quarter; ++i) {
    visit(i);
    visit(i + quarter);
    visit(i + 2 * quarter);
    visit(i + 3 * quarter);
  }
  for (size_t i = 4 * quarter; i < count; ++i) visit(i);
}

}  // namespace generalize::fast
