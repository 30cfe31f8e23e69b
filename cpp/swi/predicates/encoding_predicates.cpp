// The clone finder looks at every byte of its input to choose an encoding. In Prolog that would
// take longer than parsing does.
#include <string_view>

#include "swi/call/prolog.h"

namespace generalize::swi {
namespace {

// Without a branch, so that it becomes vector code.
bool is_ascii(std::string_view bytes) {
  unsigned char all = 0;
  for (const unsigned char byte : bytes) all |= byte;
  return all < 0x80;
}

bool is_utf8(std::string_view bytes) {
  if (is_ascii(bytes)) return true;
  int expected = 0;  // continuation bytes
  for (const unsigned char byte : bytes) {
    if (expected > 0) {
      if ((byte & 0xC0) != 0x80) return false;
      --expected;
    } else if (byte >= 0x80) {
      if (byte < 0xC2 || byte > 0xF4) return false;
      expected = byte < 0xE0 ? 1 : byte < 0xF0 ? 2 : 3;
    }
  }
  return expected == 0;
}

}  // namespace

// core_is_utf8(+Bytes), for a string with one character for each byte.
PREDICATE(core_is_utf8, 1) {
  char* bytes = nullptr;
  size_t length = 0;
  return PL_get_string(A1.C_, &bytes, &length) && is_utf8({bytes, length});
}

}  // namespace generalize::swi
