// Reads Prolog terms into the call's store, in time linear in their size in memory.
//
// To tell variables apart, the reader binds each plain one to a marker, in a frame that its
// destructor discards. So while a reader lives, look at input only through it, and make no term.
// Attributed variables are never bound, so none wakes.
//
// The variables of the option rigid/1 are marked before all others, as constants of the store. So
// no method knows of them, and the writer finds them in the input as it does any variable.
//
// Most of the time goes into calls of Prolog's interface. So a cache knows the atoms, small
// integers and markers met lately by the word that stands for them, which takes one call.
//
// The writer goes back to the input for its variables. So give the reader only references that keep
// their term for the whole call or, inside for_each(), the current element.
#pragma once

#include <array>
#include <functional>
#include <string>
#include <unordered_map>

#include "base/containers/array.h"
#include "swi/call/call.h"
#include "swi/call/refs.h"

namespace generalize::swi {

// The list of the variables in the value of the option rigid/1. It calls Prolog, so no TermReader
// may be alive.
term_t rigid_variables(term_t value);

class TermReader {
 public:
  explicit TermReader(Call& call);
  TermReader(const TermReader&) = delete;
  TermReader& operator=(const TermReader&) = delete;
  ~TermReader();

  Call& call() { return call_; }

  // Throws type_error(acyclic_term, _) for a cyclic term.
  TermId read(term_t term);

  // Calls `visit` on each element. Throws unless `list` is a proper list of bound elements, which
  // `what` names in the plural.
  void for_each(term_t list, const char* what, const std::function<void(term_t)>& visit);

 private:
  struct Frame {
    uint64_t address;  // 0 if it is not to be remembered
    uint32_t moves;    // how many the reader had noticed when it took the address
    Symbol symbol;
    uint32_t arity;
    uint32_t next;
    bool is_dict;
    bool is_landmark;
  };
  static constexpr TermId kCompound = kNoTerm;
  static constexpr size_t kRefsPerList = 3;
  static constexpr unsigned kCacheBits = 8;

  TermId read_compound(term_t root, Frame top);
  // Each gives kCompound after filling in `opened`.
  TermId visit_argument(term_t root, Frame& opened);
  TermId visit(term_t term, term_t root, Frame& opened);
  TermId visit_compound(term_t term, bool is_dict, term_t root, Frame& opened);
  TermId finish_compound(const Frame& frame);
  TermId read_variable(term_t term);
  void mark_rigid(term_t variables);
  void mark(term_t variable, TermId leaf, bool is_attributed);
  TermId read_by_text(term_t term, char kind, int flags);
  TermId read_float(term_t term);
  Symbol dict_symbol(Symbol functor, const TermId* args, uint32_t arity);
  bool is_unbound(term_t term) const;

  term_t element_at(size_t list_depth) const { return lists_ + kRefsPerList * list_depth; }
  void log_source(term_t term);
  void notice_moves();
  uint64_t address_of(term_t term);
  // Half the work of mix(), which shows in a large read.
  static size_t place_in_cache(uint64_t word) {
    return (word * 0x9E3779B97F4A7C15ULL) >> (64 - kCacheBits);
  }
  TermId cache(uint64_t word, TermId leaf);
  void charge_memory();

  Call& call_;
  const functor_t marker_;
  const term_t lists_;  // the references of each open list
  size_t list_depth_ = 0;
  fid_t frame_ = 0;
  // Only references that die with the frame, as these do, may be left holding a marker.
  term_t argument_ = 0;
  term_t scratch_ = 0;
  term_t sentinel_ = 0;  // a term newer than all input and all other markers
  term_t next_sentinel_ = 0;
  RefStack path_;
  RefStack landmarks_;

  PagedArray<Frame> frames_;  // of the compounds around the one being read
  size_t depth_ = 0;
  Unleased<TermId> args_;
  Unleased<std::pair<term_t, TermId>> attributed_;

  // Addresses identify attributed variables, strings, big numbers and, once sharing shows,
  // compounds.
  uint64_t sentinel_address_ = 0;
  uint32_t moves_ = 0;
  bool may_have_moved_ = true;
  FlatMap<TermId> by_address_;
  std::array<uint64_t, 1 << kCacheBits> cached_words_{};  // 0 for none
  std::array<TermId, 1 << kCacheBits> cached_leaves_;
  size_t visits_ = 0;
  size_t visits_before_term_ = 0;
  bool remember_compounds_ = false;

  std::unordered_map<std::string, Symbol> dicts_;
};

}  // namespace generalize::swi
