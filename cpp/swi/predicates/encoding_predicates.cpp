// The clone finder looks at every byte of its input, for its encoding, its line ends and a few
// words, and at every subterm for dicts. In Prolog that would take longer than parsing does.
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

// For a string with one character for each byte. It lasts until Prolog's stacks move.
bool get_bytes(term_t string, std::string_view& bytes) {
  char* first = nullptr;
  size_t length = 0;
  if (!PL_get_string(string, &first, &length)) return false;
  bytes = {first, length};
  return true;
}

}  // namespace

// core_is_utf8(+Bytes)
PREDICATE(core_is_utf8, 1) {
  std::string_view bytes;
  return get_bytes(A1.C_, bytes) && is_utf8(bytes);
}

// core_has_lone_return(+Bytes): a carriage return is followed by no line feed.
PREDICATE(core_has_lone_return, 1) {
  std::string_view bytes;
  if (!get_bytes(A1.C_, bytes)) return false;
  for (size_t at = bytes.find('\r'); at != std::string_view::npos; at = bytes.find('\r', at + 1)) {
    if (bytes.substr(at + 1, 1) != "\n") return true;
  }
  return false;
}

// core_last_offset(+Bytes, +Word, -Offset)
PREDICATE(core_last_offset, 3) {
  std::string_view bytes;
  std::string_view word;
  if (!get_bytes(A1.C_, bytes) || !get_bytes(A2.C_, word)) return false;
  // Forwards, because find() is vector code and rfind() is not.
  size_t last = std::string_view::npos;
  for (size_t at = bytes.find(word); at != std::string_view::npos; at = bytes.find(word, at + 1)) {
    last = at;
  }
  return last != std::string_view::npos && PL_unify_int64(A3.C_, static_cast<int64_t>(last));
}

// core_holds_dict(+Term), for a term that was read from text, and so is a tree.
PREDICATE(core_holds_dict, 1) {
  const term_t term = PL_new_term_ref();
  const term_t bottom = PL_copy_term_ref(A1.C_);
  if (term == 0 || bottom == 0) return false;
  // The references from `bottom` to `top` are the stack of subterms still to be seen.
  for (term_t top = bottom; top >= bottom; --top) {
    const int type = PL_term_type(top);
    if (type == PL_DICT) return true;
    if (type != PL_TERM && type != PL_LIST_PAIR) continue;
    size_t arity = 0;
    if (!PL_put_term(term, top) || !PL_get_compound_name_arity(term, nullptr, &arity)) return false;
    PL_reset_term_refs(top);
    for (size_t i = arity; i > 0; --i, ++top) {
      if (PL_new_term_ref() == 0 || !PL_get_arg(i, term, top)) return false;
    }
  }
  return false;
}

}  // namespace generalize::swi
