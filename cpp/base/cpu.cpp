#include "base/cpu.h"

#include <cstdlib>

namespace generalize {
namespace {

Isa detect() {
#ifdef GENERALIZE_X86
  if (std::getenv("GENERALIZE_PORTABLE") == nullptr && __builtin_cpu_supports("avx2") &&
      __builtin_cpu_supports("bmi2")) {
    return Isa::kAvx2;
  }
#endif
  return Isa::kPortable;
}

}  // namespace

Isa best_isa() {
  static const Isa isa = detect();
  return isa;
}

}  // namespace generalize
