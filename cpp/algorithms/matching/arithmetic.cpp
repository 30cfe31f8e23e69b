#include "algorithms/matching/arithmetic.h"

#include <cmath>

namespace generalize {
namespace {

bool are_integers(Number left, Number right) {
  return left.kind == Number::Kind::kInteger && right.kind == Number::Kind::kInteger;
}

// Refuses an integer that a float may not hold exactly, since versions of Prolog differ on those.
std::optional<double> exact_float(Number number) {
  constexpr int64_t kLargestExact = int64_t{1} << 53;
  if (number.kind == Number::Kind::kFloat) return number.real;
  if (number.kind == Number::Kind::kNone || number.integer > kLargestExact ||
      number.integer < -kLargestExact) {
    return std::nullopt;
  }
  return static_cast<double>(number.integer);
}

Number compute_integers(Builtin function, int64_t left, int64_t right) {
  int64_t result = left;
  bool overflows = false;
  if (function == Builtin::kPlus) overflows = __builtin_add_overflow(left, right, &result);
  if (function == Builtin::kMinus) overflows = __builtin_sub_overflow(left, right, &result);
  if (function == Builtin::kTimes) overflows = __builtin_mul_overflow(left, right, &result);
  if (function == Builtin::kNegative || (function == Builtin::kAbs && left < 0))
    overflows = __builtin_sub_overflow(int64_t{0}, left, &result);
  return overflows ? Number{} : Number{Number::Kind::kInteger, result};
}

template <class Value>
bool comparison_holds(Builtin comparison, Value left, Value right) {
  if (left < right) {
    return comparison == Builtin::kLess || comparison == Builtin::kAtMost ||
           comparison == Builtin::kUnequal;
  }
  if (left > right) {
    return comparison == Builtin::kGreater || comparison == Builtin::kAtLeast ||
           comparison == Builtin::kUnequal;
  }
  return comparison == Builtin::kEqual || comparison == Builtin::kAtMost ||
         comparison == Builtin::kAtLeast;
}

}  // namespace

Number compute(Builtin function, Number left, Number right) {
  if (function == Builtin::kNegative || function == Builtin::kAbs) right = left;
  if (are_integers(left, right)) return compute_integers(function, left.integer, right.integer);
  const std::optional<double> a = exact_float(left);
  const std::optional<double> b = exact_float(right);
  if (!a || !b) return {};
  const double result = function == Builtin::kPlus       ? *a + *b
                        : function == Builtin::kMinus    ? *a - *b
                        : function == Builtin::kTimes    ? *a * *b
                        : function == Builtin::kNegative ? -*a
                                                         : std::fabs(*a);
  // Prolog's flags decide what an overflow or underflow does, so those are left to the host.
  return result == 0 || std::isnormal(result) ? Number{Number::Kind::kFloat, 0, result} : Number{};
}

std::optional<bool> compare_numbers(Builtin comparison, Number left, Number right) {
  if (are_integers(left, right)) return comparison_holds(comparison, left.integer, right.integer);
  const std::optional<double> a = exact_float(left);
  const std::optional<double> b = exact_float(right);
  if (!a || !b) return std::nullopt;
  return comparison_holds(comparison, *a, *b);
}

}  // namespace generalize
