// An atom or a small integer equals another term exactly when the words that hold them are equal.
#include "swi/direct/direct_subsumption.h"

#include <algorithm>
#include <array>

#include "base/containers/array.h"
#include "base/exception_state.h"
#include "swi/call/words.h"
#include "swi/convert/prepared.h"
#include "swi/convert/prepared_goal.h"
#include "swi/convert/prolog_syntax.h"

namespace generalize::swi {
namespace {

constexpr size_t kMaxPatterns = 24;
constexpr size_t kMaxTargets = 8192;
// With more, copying their words takes longer than planning a query.
constexpr size_t kMaxPreparedTargets = 256;
constexpr size_t kMaxPreparedVariables = 256;
constexpr size_t kMaxPredicates = 48;
constexpr size_t kMaxArity = 12;
constexpr size_t kFreeAttempts = 4096;
constexpr size_t kAttemptsPerTarget = 4;
constexpr uint32_t kNone = UINT32_MAX;

using Word = uint64_t;

class DirectSearch {
 public:
  std::optional<bool> run(Operands operands, term_t general, term_t specific) {
    if (!look_for_handle(operands, specific)) return std::nullopt;
    literals_.reserve(128);
    if (!list(operands, general, kMaxPatterns)) return std::nullopt;
    pattern_count_ = static_cast<uint32_t>(literals_.size());
    const bool has_heads = operands == Operands::kClauses;
    if (!is_flat() || !(prepared_ != nullptr
                            ? list_prepared(has_heads, specific)
                            : list(operands, specific, kMaxTargets) && PL_is_acyclic(specific))) {
      return std::nullopt;
    }
    words_.resize(word_count_);
    compile_patterns();
    for (auto target = static_cast<uint32_t>(literals_.size());
         target-- > pattern_count_ + (has_heads ? 1 : 0);) {
      literals_[target].next =
          std::exchange(predicates_[literals_[target].predicate].first, target);
    }
    for (uint32_t i = 0; i < pattern_count_; ++i)
      literals_[i].next = predicates_[literals_[i].predicate].first;
    if (has_heads) {
      if (literals_[0].predicate != literals_[pattern_count_].predicate) return false;
      literals_[0].next = pattern_count_;
    }
    return backtrack();
  }

 private:
  struct Predicate {
    functor_t functor;
    uint32_t arity;
    uint32_t first;  // target
  };
  struct Literal {
    term_t term;
    uint32_t predicate;
    uint32_t first_word;
    uint32_t next;  // the next target of its predicate; for a pattern, the first
  };
  struct Variable {
    term_t ref;
    TermId own;  // what the handle has for it
  };
  struct Argument {
    uint32_t literal;
    uint32_t position;
  };
  // A pattern's argument must equal another: its own constant, or what its variable first met.
  struct Check {
    uint32_t position;
    Argument source;
    bool is_constant;
    // Set each time that the pattern is reached.
    Argument wanted;
    bool by_word;
  };

  // False for a handle that is better served by its indexes.
  bool look_for_handle(Operands operands, term_t specific) {
    must(PL_put_term(rest_, specific));
    if (operands == Operands::kClauses &&
        !(PL_is_functor(rest_, names().neck) && PL_get_arg(2, rest_, rest_))) {
      return true;
    }
    if (!PL_is_functor(rest_, handle_functor())) return true;
    prepared_ = prepared_of_handle(rest_);
    if (prepared_ == nullptr || prepared_->set_index->size() > kMaxPreparedTargets ||
        !prepared_->is_clause_body) {
      return false;
    }
    return prepared_->variables.empty() || has_own_variables();
  }

  // Whether those of the handle in rest_ are still unbound and distinct.
  bool has_own_variables() {
    const size_t count = prepared_->variables.size();
    if (count > kMaxPreparedVariables || !PL_get_arg(2, rest_, rest_) ||
        !PL_get_arg(1, rest_, rest_) || PL_get_arg(count + 1, rest_, scratch_)) {
      return false;
    }
    variables_.reserve(count);
    for (size_t i = 0; i < count; ++i) {
      if (!PL_get_arg(i + 1, rest_, spare()) || !PL_is_variable(spare_)) return false;
      variables_.push_back({spare_++, prepared_->variables[i]});
    }
    const auto is_out_of_order = [](Variable a, Variable b) { return !precedes(a, b); };
    const auto is_ascending = [&] {
      return std::adjacent_find(variables_.begin(), variables_.end(), is_out_of_order) ==
             variables_.end();
    };
    if (is_ascending()) return true;
    std::sort(variables_.begin(), variables_.end(), precedes);
    return is_ascending();
  }

  static bool precedes(Variable a, Variable b) { return PL_compare(a.ref, b.ref) < 0; }

  // Every word is set here, to stand for a term of the handle.
  bool list_prepared(bool has_head, term_t specific) {
    const uint32_t pattern_predicates = predicate_count_;
    if (has_head && !(PL_get_arg(1, specific, spare()) && add(spare_++))) return false;
    words_.reserve(word_count_ + kMaxPreparedTargets);
    for (uint32_t literal = 0; literal < literals_.size(); ++literal) {
      for (uint32_t i = 0; i < arity(literal); ++i) {
        const bool is_variable = PL_is_variable(fetch({literal, i}, scratch_));
        words_.push_back(is_variable && literal < pattern_count_ ? 1 : prepared_word(is_variable));
        if (words_.back() == 0) return false;
      }
    }
    const FactIndex& facts = *prepared_->set_index;
    for (uint32_t number = 0; number < pattern_predicates; ++number) {
      const auto [functor, arity, unused] = predicates_[number];
      const Meaning meaning = arity > 0 ? Meaning{Meaning::Kind::kCompound, functor}
                                        : Meaning{Meaning::Kind::kAtom, PL_functor_name(functor)};
      const auto* rows = facts.predicate(prepared_->symbols.find(prepared_->store, meaning));
      if (rows == nullptr) continue;
      for (const uint32_t row : facts.all(*rows)) {
        literals_.push_back({0, number, static_cast<uint32_t>(words_.size()), kNone});
        for (uint32_t i = 1; i <= arity; ++i) words_.push_back(Word{facts.cells()[row + i]} + 1);
      }
    }
    word_count_ = static_cast<uint32_t>(words_.size());
    return true;
  }

  // For the term in scratch_: its id plus 1, a word of its own if the handle lacks it, or else 0.
  Word prepared_word(bool is_variable) {
    const Word own = word_of(scratch_);
    Meaning meaning{Meaning::Kind::kAtom, own};
    int64_t value = 0;
    if (is_variable) {
      const Variable wanted{scratch_, kNoTerm};
      const auto known = std::lower_bound(variables_.begin(), variables_.end(), wanted, precedes);
      return known != variables_.end() && !precedes(wanted, *known) ? Word{known->own} + 1 : 0;
    }
    if (PL_is_integer(scratch_) && PL_get_int64(scratch_, &value) && is_inline(value)) {
      meaning = {Meaning::Kind::kInteger, static_cast<uint64_t>(value)};
    } else if (!PL_is_atom(scratch_)) {
      return 0;
    }
    const Symbol symbol = prepared_->symbols.find(prepared_->store, meaning);
    return symbol != Symbols::kNoSymbol ? Word{prepared_->store.find(symbol, nullptr, 0)} + 1
                                        : own | Word{1} << 63;
  }

  bool list(Operands operands, term_t input, size_t most) {
    const size_t limit = literals_.size() + most;
    must(PL_put_term(rest_, input));
    if (operands == Operands::kClauses) {
      if (!PL_is_functor(rest_, names().neck)) return add(input);
      if (!add_first_and_advance()) return false;
    }
    if (PL_is_pair(rest_)) {
      while (PL_get_list(rest_, spare(), rest_)) {
        if (literals_.size() >= limit || !add(spare_++)) return false;
      }
      return PL_get_nil(rest_) != 0;
    }
    for (const functor_t comma = names().comma; PL_is_functor(rest_, comma);) {
      if (literals_.size() >= limit || !add_first_and_advance()) return false;
    }
    return add(must(PL_copy_term_ref(rest_)));
  }

  term_t spare() {
    constexpr int kRefsAtOnce = 64;
    if (spare_ == spare_end_) {
      spare_ = must(PL_new_term_refs(kRefsAtOnce));
      spare_end_ = spare_ + kRefsAtOnce;
    }
    return spare_;
  }

  bool add_first_and_advance() {
    static_cast<void>(_PL_get_arg(1, rest_, spare()));
    static_cast<void>(_PL_get_arg(2, rest_, rest_));
    return add(spare_++);
  }

  bool add(term_t literal) {
    functor_t functor = 0;
    if (!PL_get_functor(literal, &functor)) return false;
    uint32_t number = predicate_count_;
    while (number > 0 && predicates_[number - 1].functor != functor) --number;
    if (number == 0) {
      if (predicate_count_ == kMaxPredicates || !is_plain(functor)) return false;
      predicates_[predicate_count_] = {functor, static_cast<uint32_t>(PL_functor_arity(functor)),
                                       kNone};
      number = ++predicate_count_;
    }
    const uint32_t arity = predicates_[number - 1].arity;
    // f and f() have one functor.
    if (arity == 0 && PL_is_compound(literal)) return false;
    const Literal added{literal, number - 1, word_count_, kNone};
    literals_.push_back(added);
    word_count_ += arity;
    return true;
  }

  bool is_plain(functor_t functor) const {
    const atom_t name = PL_functor_name(functor);
    must(PL_put_atom(scratch_, name));
    return PL_term_type(scratch_) == PL_ATOM && PL_functor_arity(functor) <= kMaxArity &&
           name != names().true_ && !is_clause_syntax(functor) && functor != handle_functor();
  }

  uint32_t arity(uint32_t literal) const { return predicates_[literals_[literal].predicate].arity; }

  term_t fetch(Argument argument, term_t into) const {
    static_cast<void>(_PL_get_arg(argument.position + 1, literals_[argument.literal].term, into));
    return into;
  }

  Word word(Argument argument) {
    Word& known = words_[literals_[argument.literal].first_word + argument.position];
    if (known == 0) known = word_of(fetch(argument, scratch_));
    return known;
  }

  bool is_flat() const {
    for (uint32_t pattern = 0; pattern < pattern_count_; ++pattern) {
      for (uint32_t i = 0; i < arity(pattern); ++i) {
        if (PL_is_compound(fetch({pattern, i}, scratch_))) return false;
      }
    }
    return true;
  }

  void compile_patterns() {
    Unleased<Argument> firsts;
    firsts.reserve(32);
    checks_.reserve(32);
    for (uint32_t pattern = 0; pattern < pattern_count_; ++pattern) {
      first_check_[pattern] = checks_.size();
      for (uint32_t i = 0; i < arity(pattern); ++i) {
        const Argument here{pattern, i};
        if (!PL_is_variable(fetch(here, scratch_))) {
          checks_.push_back({i, here, true, here, false});
          continue;
        }
        const auto first = std::find_if(firsts.begin(), firsts.end(), [&](Argument seen) {
          return PL_compare(scratch_, fetch(seen, scratch_ + 1)) == 0;
        });
        if (first == firsts.end()) {
          firsts.push_back(here);
        } else {
          checks_.push_back({i, *first, false, here, false});
        }
      }
    }
    first_check_[pattern_count_] = checks_.size();
  }

  // False where comparing could take long.
  bool prepare(Check& check) {
    check.wanted = check.source;
    if (!check.is_constant) check.wanted.literal = chosen_[check.source.literal];
    check.by_word = prepared_ != nullptr;
    if (check.by_word) return true;
    const int type = PL_term_type(fetch(check.wanted, scratch_));
    int64_t value = 0;
    check.by_word = type == PL_ATOM || type == PL_NIL;
    if (type == PL_INTEGER && PL_get_int64(scratch_, &value)) {
      check.by_word = is_inline(value);
      return true;
    }
    return check.by_word || type == PL_VARIABLE || type == PL_FLOAT;
  }

  // `is_first` is for the first target that the pattern tries with these earlier choices.
  std::optional<bool> try_target(uint32_t pattern, bool is_first) {
    bool holds = true;
    for (size_t i = first_check_[pattern]; i < first_check_[pattern + 1] && (holds || is_first);
         ++i) {
      Check& check = checks_[i];
      const bool is_within = !check.is_constant && check.source.literal == pattern;
      if ((is_first || is_within) && !prepare(check)) return std::nullopt;
      const Argument found{chosen_[pattern], check.position};
      holds = holds && (check.by_word ? word(found) == word(check.wanted)
                                      : PL_compare(fetch(found, scratch_),
                                                   fetch(check.wanted, scratch_ + 1)) == 0);
    }
    return holds;
  }

  std::optional<bool> backtrack() {
    size_t attempts = kFreeAttempts + kAttemptsPerTarget * literals_.size();
    for (uint32_t depth = 0; depth < pattern_count_; ++depth) {
      chosen_[depth] = literals_[depth].next;
      for (bool is_first = true;; is_first = false) {
        if (chosen_[depth] == kNone) {
          if (depth-- == 0) return false;
        } else {
          const std::optional<bool> verdict = try_target(depth, is_first);
          if (verdict == std::nullopt || attempts-- == 0) return std::nullopt;
          if (verdict == true) break;
        }
        chosen_[depth] = literals_[chosen_[depth]].next;
      }
    }
    return true;
  }

  const term_t rest_ = must(PL_new_term_refs(3));
  const term_t scratch_ = rest_ + 1;
  const Prepared* prepared_ = nullptr;  // if the targets are those of a handle
  Unleased<Variable> variables_;        // of that handle, in standard order
  term_t spare_ = 0;
  term_t spare_end_ = 0;
  Unleased<Literal> literals_;  // the patterns, then the targets
  uint32_t pattern_count_ = 0;
  uint32_t predicate_count_ = 0;
  uint32_t word_count_ = 0;
  std::array<Predicate, kMaxPredicates> predicates_;
  Unleased<Word> words_;  // 0 until fetched
  Unleased<Check> checks_;
  std::array<size_t, kMaxPatterns + 2> first_check_;
  std::array<uint32_t, kMaxPatterns + 1> chosen_;
};

}  // namespace

std::optional<bool> direct_subsumption(Operands operands, term_t general, term_t specific) {
  allocate_exception_state();
  return DirectSearch().run(operands, general, specific);
}

}  // namespace generalize::swi
