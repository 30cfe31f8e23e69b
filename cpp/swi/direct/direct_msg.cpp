#include "swi/direct/direct_msg.h"

#include <array>

#include "base/exception_state.h"
#include "swi/call/words.h"
#include "swi/convert/handle_ballast.h"
#include "swi/convert/prepared_goal.h"

namespace generalize::swi {
namespace {

constexpr size_t kMaxPairs = 2048;
constexpr size_t kMaxDepth = 256;
constexpr size_t kMaxVariables = 128;

// Each pair of subterms has three references in a row: the two, and their generalization.
class DirectWalk {
 public:
  explicit DirectWalk(bool keep_shared) : keep_shared_(keep_shared) {}

  term_t run(term_t left, term_t right) {
    const term_t result = new_ref();
    term_t pair = new_pair();
    must(PL_put_term(pair, left) && PL_put_term(pair + 1, right) && PL_put_term(pair + 2, result));
    for (size_t visited = 0; visited < kMaxPairs; ++visited) {
      const Outcome outcome = visit(pair);
      if (outcome == Outcome::kTooLarge) return 0;
      if (outcome == Outcome::kKept) pair = new_pair();
      if (depth_ == 0) return result;
      Frame& top = frames_[depth_ - 1];
      ++top.done;
      for (term_t i = 0; i < 3; ++i)
        static_cast<void>(_PL_get_arg(top.done, top.pair + i, pair + i));
      if (top.done == top.arity) --depth_;
    }
    return 0;
  }

 private:
  enum class Outcome : uint8_t { kDone, kKept, kTooLarge };
  struct Frame {
    term_t pair;
    size_t arity;
    size_t done;
  };
  struct Variable {
    term_t pair;
    uint64_t key;  // equal for pairs that are ==
  };

  static term_t new_pair() { return must(PL_new_term_refs(3)); }

  // The functor of a compound, an atom or a small integer, and else 0.
  static uint64_t key_of(term_t term, int type) {
    if (type == PL_ATOM || type == PL_NIL) return word_of(term);
    functor_t functor = 0;
    if (type == PL_TERM || type == PL_LIST_PAIR) must(PL_get_functor(term, &functor));
    int64_t value = 0;
    return type == PL_INTEGER && PL_get_int64(term, &value) ? value : functor;
  }

  Outcome visit(term_t pair) {
    const int type = PL_term_type(pair);
    const int other_type = PL_term_type(pair + 1);
    if (type == PL_DICT && other_type == PL_DICT) return Outcome::kTooLarge;
    const uint64_t key = key_of(pair, type);
    const uint64_t other_key = key_of(pair + 1, other_type);
    if ((type == PL_TERM && key == handle_) || (other_type == PL_TERM && other_key == handle_))
      return Outcome::kTooLarge;
    if (type == other_type && key == other_key) {
      if (type == PL_TERM || type == PL_LIST_PAIR) return descend(pair, key);
      if ((type != PL_VARIABLE || keep_shared_) && PL_compare(pair, pair + 1) == 0) {
        must(PL_unify(pair + 2, pair));
        return Outcome::kDone;
      }
    }
    return abstract(pair, (key * 31 + other_key) * 1024 + type * 32 + other_type);
  }

  Outcome descend(term_t pair, functor_t functor) {
    if (depth_ == kMaxDepth) return Outcome::kTooLarge;
    const size_t arity = PL_functor_arity(functor);
    if (arity > kMaxPairs) return Outcome::kTooLarge;
    must(PL_unify_compound(pair + 2, functor));
    if (arity == 0) return Outcome::kDone;
    frames_[depth_++] = {pair, arity, 0};
    return Outcome::kKept;
  }

  Outcome abstract(term_t pair, uint64_t key) {
    for (size_t i = 0; i < variable_count_; ++i) {
      const Variable& known = variables_[i];
      if (known.key != key) continue;
      // A comparison is short, unless compounds agree far down.
      const bool has_compound = PL_is_compound(pair) || PL_is_compound(pair + 1);
      if (has_compound) must(PL_handle_signals() >= 0);
      if (PL_compare(known.pair, pair) == 0 && PL_compare(known.pair + 1, pair + 1) == 0) {
        must(PL_unify(pair + 2, known.pair + 2));
        return Outcome::kDone;
      }
      // They are equal after all if one has a handle where the other has its list.
      if (has_compound && HandleBallast::is_any_held()) return Outcome::kTooLarge;
    }
    if (variable_count_ == kMaxVariables) return Outcome::kTooLarge;
    variables_[variable_count_++] = {pair, key};
    return Outcome::kKept;
  }

  const functor_t handle_ = handle_functor();
  bool keep_shared_;
  size_t depth_ = 0;
  size_t variable_count_ = 0;
  std::array<Frame, kMaxDepth> frames_;
  std::array<Variable, kMaxVariables> variables_;
};

}  // namespace

term_t direct_msg(term_t left, term_t right, bool keep_shared) {
  allocate_exception_state();
  return DirectWalk(keep_shared).run(left, right);
}

}  // namespace generalize::swi
