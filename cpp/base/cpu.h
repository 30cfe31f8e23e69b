// Chooses vector instructions at run time: a pack may be built on one machine and run on another.
#pragma once

#include <cstdint>

namespace generalize {

enum class Isa : uint8_t { kPortable, kAvx2 };

// The best that this processor has, unless the environment variable GENERALIZE_PORTABLE is set.
Isa best_isa();

// Not on Windows, where GCC can spill an AVX register to a stack that is not aligned for it.
#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32)
#define GENERALIZE_X86 1
#define GENERALIZE_AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt,lzcnt")))

template <class Kernel>
GENERALIZE_AVX2 __attribute__((flatten)) auto run_with_avx2(Kernel& kernel) {
  return kernel();
}
#endif

// Compiles `kernel`, and all that it calls inline, once for each Isa, and runs one version.
template <class Kernel>
auto dispatch([[maybe_unused]] Isa isa, Kernel&& kernel) {
#ifdef GENERALIZE_X86
  if (isa == Isa::kAvx2) return run_with_avx2(kernel);
#endif
  return kernel();
}

}  // namespace generalize
