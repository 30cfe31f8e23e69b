// A clause and its facts, ready to be tried on examples by the core or by Prolog.
#pragma once

#include <functional>
#include <optional>

#include "algorithms/clauses/meaning/modes.h"
#include "algorithms/learning/coverage.h"
#include "swi/queries/rule_caller.h"
#include "terms/clause.h"

namespace generalize::swi {

// The arguments that core_coverage and core_armg begin with.
struct TrialArguments {
  term_t module;
  term_t clause;
  term_t facts;
  term_t options;
};

class Trial {
 public:
  // Throws a resource error if rules have nested so many trials that the C stack runs low.
  Trial(Call& call, TrialArguments arguments);
  Trial(const Trial&) = delete;
  Trial& operator=(const Trial&) = delete;
  ~Trial();

  // The one whose body this thread is running, or nullptr.
  static Trial* innermost();

  Bridge& bridge() { return bridge_; }
  World& world() { return bridge_.world(); }
  const Hypothesis& hypothesis() const { return hypothesis_; }
  TermId head() const { return inputs_.clause.head; }
  const std::optional<Modes>& modes() const { return inputs_.modes; }

  // Writes a value for each term of the head, or gives false if it has another predicate.
  bool read_example(term_t example, TermId* values) {
    if (functor_ == 0 || !PL_is_functor(example, functor_)) return read_whole(example, values);
    for (size_t i = 0, arity = hypothesis_.head.size(); i < arity; ++i) {
      static_cast<void>(_PL_get_arg(i + 1, example, argument_));
      values[i] = value_of(argument_);
    }
    return true;
  }

  // The examples are in consecutive references, from `first` on.
  RunInHost runner(term_t first);
  // As Forgive in armg.h.
  bool forgive_unbound(const std::function<bool()>& test);

 private:
  struct Inputs {
    Clause clause;
    PreparedGoal facts;
    std::optional<Modes> modes;
  };

  static Inputs read(Call& call, TrialArguments arguments);
  void check_stack();
  bool read_whole(term_t example, TermId* value);
  TermId value_of(term_t term) {
    const TermId value = bridge_.read(term);
    if (value == kNoTerm) refuse_variable();
    return value;
  }
  [[noreturn]] static void refuse_variable();
  bool run_in_prolog(const Goal& body, term_t example);
  void write_program(const Goal& body);

  Call& call_;
  const TrialArguments arguments_;
  const Inputs inputs_;
  Hypothesis hypothesis_;
  const term_t argument_ = new_ref();
  functor_t functor_ = 0;  // of the head, if examples are taken apart
  Bridge bridge_;
  RuleCaller rules_;
  Answers answers_;

  Trial* const outer_;
  Trial* const outermost_;
  size_t stack_room_ = 0;  // for the trials inside the outermost, once there is one

  term_t handle_ = 0;
  term_t program_ = 0;  // what runner.pl has made of `program_body_`
  Goal program_body_;
};

}  // namespace generalize::swi
