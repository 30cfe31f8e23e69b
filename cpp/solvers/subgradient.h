// Improves the multipliers of a Lagrangian relaxation: the projected subgradient method, with
// Polyak's step size and a deflected (heavy ball) direction.
//
// Each relaxed constraint has a multiplier m ≥ 0, and the relaxed solution exceeds it by g. A step
// is
//
//   d = g + momentum · d        m = clamp(m + d · gap / |d|², 0, highest)
//
// where `gap` is how far the step hopes to move the bound. Any multipliers give a true bound, so no
// proof depends on this file, nor on its floating point.
#pragma once

#include <algorithm>
#include <cstddef>
#include <type_traits>

#include "base/containers/array.h"

namespace generalize {

// Multipliers are in the fixed-point units of their bound: one below 1 counts as zero.
template <class Multiplier>
class Subgradient {
 public:
  using Real = std::conditional_t<sizeof(Multiplier) <= sizeof(float), float, double>;

  // More momentum, from 0 to below 1, damps zigzags but follows a change of course later.
  Subgradient(Real momentum, Budget& budget)
      : momentum_(momentum), budget_(budget), direction_(budget) {}

  // Forgets the direction. There will be `count` multipliers.
  void reset(size_t count) { direction_.assign(count, 0); }

  // `excess(i)` is g for multiplier i; one whose excess is always 0 stays, if it is at most
  // `highest`. False if there is no direction to move in.
  template <class Excess>
  bool step(Multiplier* multipliers, Real gap, Real highest, const Excess& excess) {
    const size_t count = direction_.size();
    Real* direction = direction_.data();
    budget_.poll(2 * count);
    for (size_t i = 0; i < count; ++i) {
      const Real wish = static_cast<Real>(excess(i)) + momentum_ * direction[i];
      const bool is_free = (wish > 0) | (multipliers[i] >= 1);
      direction[i] = (is_free & (wish * wish > kNegligible * kNegligible)) ? wish : 0;
    }
    const Real norm = squared_length();
    if (norm < kNegligible) return false;
    const Real size = gap / norm;
    for (size_t i = 0; i < count; ++i) {
      const Real moved = static_cast<Real>(multipliers[i]) + size * direction[i];
      multipliers[i] = static_cast<Multiplier>(std::min(std::max(moved, Real{0}), highest));
    }
    return true;
  }

 private:
  // Also keeps a fading direction away from denormal numbers, which are slow.
  static constexpr Real kNegligible = 1e-6F;

  // In several sums, since the compiler may not reorder one to use vector instructions.
  Real squared_length() const {
    constexpr size_t kLanes = 8;
    Real sums[kLanes] = {};
    const Real* direction = direction_.data();
    size_t i = 0;
    for (; i + kLanes <= direction_.size(); i += kLanes) {
      for (size_t k = 0; k < kLanes; ++k) sums[k] += direction[i + k] * direction[i + k];
    }
    Real total = 0;
    for (; i < direction_.size(); ++i) total += direction[i] * direction[i];
    for (const Real sum : sums) total += sum;
    return total;
  }

  Real momentum_;
  Budget& budget_;
  Array<Real> direction_;
};

}  // namespace generalize
