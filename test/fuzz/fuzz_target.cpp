// The libFuzzer target. scripts/fuzz runs it; inputs that it finds go in found/.
#include <cstdio>
#include <cstdlib>

#include "support/byte_trial.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string fault = generalize::testing::fault_on_bytes({data, data + size});
  if (fault.empty()) return 0;
  std::fprintf(stderr, "FAULT: %s\n", fault.c_str());
  std::abort();
}
