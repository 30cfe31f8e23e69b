// coverage/5 and armg/5. Each takes the module of its clause first.
#include "algorithms/clauses/meaning/control.h"
#include "algorithms/learning/armg.h"
#include "base/containers/polled.h"
#include "swi/convert/clause_reader.h"
#include "swi/convert/goal_reader.h"
#include "swi/convert/mode_reader.h"
#include "swi/convert/prolog_syntax.h"
#include "swi/convert/term_writer.h"
#include "swi/predicates/guard.h"
#include "swi/queries/operands.h"
#include "swi/queries/rule_caller.h"

namespace generalize::swi {
namespace {

PreparedGoal read_background(TermReader& reader, term_t facts) {
  PreparedGoal goal = read_handle(reader, facts);
  if (goal.prepared && goal.prepared->is_facts) return goal;
  Call& call = reader.call();
  return prepare(call, read_apart(call, read_background_facts(reader, facts)), false);
}

// A clause and its facts, ready for examples.
class Trial {
 public:
  struct Inputs {
    Clause clause;
    PreparedGoal facts;
    std::optional<Modes> modes;
  };

  static Inputs read(Call& call, term_t clause, term_t facts) {
    // A body is a sequence: a test may come twice, before and after a variable is bound.
    call.options.criteria.ordered = true;
    TermReader reader(call);
    Inputs inputs{read_clause(reader, clause), read_background(reader, facts), {}};
    inputs.clause.body = read_apart(call, inputs.clause.body);
    if (call.options.modes != 0) inputs.modes = read_modes(reader, call.options.modes);
    return inputs;
  }

  Trial(Call& call, const Inputs& inputs, term_t module, term_t facts)
      : hypothesis{call.store, {}, inputs.clause.body},
        call_(call),
        head_(inputs.clause.head),
        module_(module),
        facts_(facts),
        bridge_(call, inputs.facts, false),
        rules_(call, bridge_, module_named(module)),
        answers_(rules_, call.budget) {
    world().answers = &answers_;
    bridge_.prepare_to_read();
    const Symbol symbol = call.store.symbol(head_);
    if (call.symbols[symbol].kind == Meaning::Kind::kCompound &&
        spellings_of(world().terms.spellings(), bridge_.translate(symbol)) == nullptr &&
        call.store.arity(head_) > 0) {
      functor_ = call.symbols[symbol].handle;
      for (uint32_t i = 0; i < call.store.arity(head_); ++i)
        hypothesis.head.push_back(call.store.arg(head_, i));
    } else {
      hypothesis.head = {head_};
    }
  }

  World& world() { return bridge_.world(); }

  // Writes a value for each term of the head, or gives false if it has another predicate.
  bool read_example(term_t example, TermId* values) {
    if (functor_ == 0 || !PL_is_functor(example, functor_)) return read_whole(example, values);
    for (size_t i = 0, arity = hypothesis.head.size(); i < arity; ++i) {
      static_cast<void>(_PL_get_arg(i + 1, example, argument_));
      values[i] = value_of(argument_);
    }
    return true;
  }

  bool run_in_prolog(const Goal& body, const TermId* example) {
    static const predicate_t run = coverage_predicate("run_program", 2);
    if (program_ == 0 || body != program_body_) write_program(body);
    const fid_t frame = must(PL_open_foreign_frame());
    const term_t args = must(PL_new_term_refs(3));
    must(PL_put_term(args, program_) && PL_put_nil(args + 1));
    for (size_t i = hypothesis.head.size(); i-- > 0;) {
      bridge_.put(args + 2, example[i], {});
      must(PL_cons_list(args + 1, args + 2, args + 1));
    }
    const bool holds = PL_call_predicate(nullptr, PL_Q_PASS_EXCEPTION, run, args);
    PL_close_foreign_frame(frame);
    must(holds || PL_exception(nullptr) == 0);
    return holds;
  }

  bool forgive_unbound(const std::function<bool()>& test) {
    static const functor_t error = functor_named("error", 2);
    try {
      return test();
    } catch (const PlFail&) {
      rules_.abandon();
      const term_t raised = PL_exception(nullptr);
      if (raised == 0 || !PL_is_functor(raised, error) || !PL_get_arg(1, raised, argument_) ||
          !is_named(argument_, "instantiation_error")) {
        throw;
      }
      PL_clear_exception();
      return false;
    }
  }

  Hypothesis hypothesis;

 private:
  static module_t module_named(term_t name) {
    module_t module = nullptr;
    must(PL_get_module(name, &module));
    return module;
  }

  bool read_whole(term_t example, TermId* value) {
    if (!PL_is_variable(example) && !PL_is_callable(example)) {
      throw type_error("callable", Culprit::given(example),
                       "An example must be an atom or a compound");
    }
    *value = value_of(example);
    return functor_ == 0;
  }

  TermId value_of(term_t term) {
    const TermId value = bridge_.read(term);
    if (value == kNoTerm) refuse_variable();
    return value;
  }

  [[noreturn]] static void refuse_variable() {
    throw instantiation_error("An example has a variable: give ground examples only");
  }

  void write_program(const Goal& body) {
    static const predicate_t translate = coverage_predicate("program", 6);
    if (handle_ == 0) {
      const bool is_given = bridge_.goal().prepared->ballast.has_value();
      handle_ = is_given ? facts_ : make_handle(call_, bridge_.goal());
    }
    TermWriter writer(call_);
    const term_t args = must(PL_new_term_refs(6));
    must(PL_put_term(args, module_) && PL_put_term(args + 1, writer.list(hypothesis.head)) &&
         PL_put_term(args + 2, writer.list(body)) && PL_put_term(args + 3, handle_) &&
         (call_.options.laws != 0 ? PL_put_term(args + 4, call_.options.laws)
                                  : PL_put_nil(args + 4)));
    must(PL_call_predicate(nullptr, PL_Q_PASS_EXCEPTION | PL_Q_NODEBUG, translate, args));
    program_ = args + 5;
    program_body_ = body;
  }

  Call& call_;
  const TermId head_;
  const term_t module_;
  const term_t facts_;
  const term_t argument_ = new_ref();
  functor_t functor_ = 0;  // of the head, if examples are taken apart
  Bridge bridge_;
  RuleCaller rules_;
  Answers answers_;

  term_t handle_ = 0;
  term_t program_ = 0;
  Goal program_body_;
};

RunInHost runner_of(Trial& trial) {
  return [&trial](const Goal& body, const TermId* example) {
    return trial.run_in_prolog(body, example);
  };
}

}  // namespace

PREDICATE(core_coverage, 6) {
  return run_predicate({"coverage", 5}, Family::kCoverage, A6.C_, [&](Call& call) {
    Trial trial(call, Trial::read(call, A2.C_, A3.C_), A1.C_, A3.C_);
    size_t length = 0;
    if (PL_skip_list(A4.C_, 0, &length) != PL_LIST)
      require_list(A4.C_, "The list of examples", "Give the examples as a proper list");
    if (length >= INT32_MAX) throw std::length_error("too many examples");
    const term_t list = must(PL_copy_term_ref(A4.C_));
    // Those that have the head's predicate.
    const term_t examples = must(PL_new_term_refs(static_cast<int>(length + 1)));
    size_t count = 0;
    const size_t width = trial.hypothesis.head.size();
    Array<TermId> values(call.budget);
    values.reserve(cells_for(length, width));
    const ReadExamples read_examples = [&](size_t wanted) {
      wanted = std::clamp(wanted, count, length);
      values.resize(cells_for(wanted, width));
      while (count < wanted && PL_get_list(list, examples + count, list)) {
        call.budget.poll(32);
        if (trial.read_example(examples + count, values.data() + count * width)) ++count;
      }
      return Span<TermId>(values.data(), count * width);
    };
    const Array<uint32_t> covered = find_covered(
        trial.hypothesis, read_examples, call.options.at_most, trial.world(), runner_of(trial));
    if (covered.size() == length) return PL_unify(A5.C_, A4.C_) != 0;
    must(PL_put_nil(list));
    polled_loop(covered.size(), call.budget, [&](size_t i) {
      must(PL_cons_list(list, examples + covered[covered.size() - 1 - i], list));
    });
    return PL_unify(A5.C_, list) != 0;
  });
}

PREDICATE(core_armg, 6) {
  return run_predicate({"armg", 5}, Family::kArmg, A6.C_, [&](Call& call) {
    const Trial::Inputs inputs = Trial::read(call, A2.C_, A3.C_);
    Trial trial(call, inputs, A1.C_, A3.C_);
    Array<TermId> values(call.budget, trial.hypothesis.head.size());
    if (!trial.read_example(A4.C_, values.data())) return false;
    PrologSyntax syntax(call);
    std::optional<InputCheck> check;
    if (inputs.modes) check.emplace(syntax, *inputs.modes, inputs.clause.head);
    std::optional<Goal> body = armg(
        trial.hypothesis, values.data(), check ? &*check : nullptr, trial.world(), runner_of(trial),
        [&](const std::function<bool()>& test) { return trial.forgive_unbound(test); });
    if (!body) return false;
    const TermId general = clause_term(syntax, {inputs.clause.head, std::move(*body)});
    return PL_unify(A5.C_, TermWriter(call).term(general)) != 0;
  });
}

}  // namespace generalize::swi
