#include "swi/queries/trial.h"

#include <algorithm>

#include "swi/convert/clause_reader.h"
#include "swi/convert/mode_reader.h"
#include "swi/convert/term_writer.h"
#include "swi/queries/operands.h"

namespace generalize::swi {
namespace {

// NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables)
thread_local Trial* innermost_trial = nullptr;

PreparedGoal read_background(TermReader& reader, term_t facts) {
  PreparedGoal goal = read_handle(reader, facts);
  if (goal.prepared && goal.prepared->is_facts) return goal;
  Call& call = reader.call();
  return prepare(call, read_apart(call, read_background_facts(reader, facts)), false);
}

module_t module_named(term_t name) {
  module_t module = nullptr;
  must(PL_get_module(name, &module));
  return module;
}

size_t c_stack_bytes() {
  // Prolog says 0 or -1 for a size that is unknown or unlimited.
  constexpr int64_t kAssumed = 1 << 21;
  const term_t args = must(PL_new_term_refs(2));
  int64_t bytes = 0;
  must(PL_put_atom_chars(args, "c_stack") &&
       PL_call_predicate(nullptr, PL_Q_PASS_EXCEPTION | PL_Q_NODEBUG,
                         PL_predicate("statistics", 2, "system"), args) &&
       PL_get_int64_ex(args + 1, &bytes));
  return static_cast<size_t>(bytes > 0 ? std::min<int64_t>(bytes, INT32_MAX) : kAssumed);
}

}  // namespace

Trial::Inputs Trial::read(Call& call, TrialArguments arguments) {
  // A body is a sequence: a test may come twice, before and after a variable is bound.
  call.options.criteria.ordered = true;
  TermReader reader(call);
  Inputs inputs{
      read_clause(reader, arguments.clause), read_background(reader, arguments.facts), {}};
  inputs.clause.body = read_apart(call, inputs.clause.body);
  if (call.options.modes != 0) inputs.modes = read_modes(reader, call.options.modes);
  return inputs;
}

Trial::Trial(Call& call, TrialArguments arguments)
    : call_(call),
      arguments_(arguments),
      inputs_(read(call, arguments)),
      hypothesis_{call.store, {}, inputs_.clause.body},
      bridge_(call, inputs_.facts, false),
      rules_(call, bridge_, module_named(arguments.module)),
      answers_(rules_, call.budget),
      outer_(innermost_trial),
      outermost_(outer_ != nullptr ? outer_->outermost_ : this) {
  if (outer_ != nullptr) check_stack();
  world().answers = &answers_;
  bridge_.prepare_to_read();
  const Symbol symbol = call.store.symbol(head());
  if (call.symbols[symbol].kind == Meaning::Kind::kCompound &&
      spellings_of(world().terms.spellings(), bridge_.translate(symbol)) == nullptr &&
      call.store.arity(head()) > 0) {
    functor_ = call.symbols[symbol].handle;
    for (uint32_t i = 0; i < call.store.arity(head()); ++i)
      hypothesis_.head.push_back(call.store.arg(head(), i));
  } else {
    hypothesis_.head = {head()};
  }
  innermost_trial = this;
}

Trial::~Trial() { innermost_trial = outer_; }

Trial* Trial::innermost() { return innermost_trial; }

// Trials live on the C stack, so their distance is what the nesting has taken. The part that is
// kept back is for what came before the outermost, and for the work of the innermost.
void Trial::check_stack() {
  constexpr size_t kEnoughKeptBack = 1 << 20;
  size_t& room = outermost_->stack_room_;
  if (room == 0) {
    const size_t bytes = c_stack_bytes();
    room = bytes - std::min(bytes / 2, kEnoughKeptBack);
  }
  const auto [low, high] =
      std::minmax({reinterpret_cast<uintptr_t>(this), reinterpret_cast<uintptr_t>(outermost_)});
  if (high - low <= room) return;
  throw resource_error("c_stack",
                       "Rules have called coverage/4 or armg/4 inside each other too deeply: end "
                       "the recursion, or give the thread a larger C stack");
}

bool Trial::read_whole(term_t example, TermId* value) {
  if (!PL_is_variable(example) && !PL_is_callable(example)) {
    throw type_error("callable", Culprit::given(example),
                     "An example must be an atom or a compound");
  }
  *value = value_of(example);
  return functor_ == 0;
}

void Trial::refuse_variable() {
  throw instantiation_error("An example has a variable: give ground examples only");
}

RunInHost Trial::runner(term_t first) {
  return [this, first](const Goal& body, size_t example) {
    return run_in_prolog(body, first + example);
  };
}

bool Trial::run_in_prolog(const Goal& body, term_t example) {
  static const predicate_t run = PL_predicate("run_program", 2, "generalize_runner");
  if (program_ == 0 || body != program_body_) write_program(body);
  must(PL_put_term(program_ + 1, example));
  const bool holds = PL_call_predicate(nullptr, PL_Q_PASS_EXCEPTION, run, program_);
  must(holds || PL_exception(nullptr) == 0);
  return holds;
}

void Trial::write_program(const Goal& body) {
  static const predicate_t translate = PL_predicate("program", 6, "generalize_runner");
  rules_.watch_limits();
  if (handle_ == 0) {
    const bool is_given = bridge_.goal().prepared->ballast.has_value();
    handle_ = is_given ? arguments_.facts : make_handle(call_, bridge_.goal());
  }
  TermWriter writer(call_);
  const term_t args = must(PL_new_term_refs(7));
  must(PL_put_term(args, arguments_.module) && PL_put_term(args + 1, writer.term(head())) &&
       PL_put_term(args + 2, writer.list(body)) && PL_put_term(args + 3, handle_) &&
       PL_put_term(args + 4, arguments_.options));
  must(PL_call_predicate(nullptr, PL_Q_PASS_EXCEPTION | PL_Q_NODEBUG, translate, args));
  program_ = args + 5;
  program_body_ = body;
}

bool Trial::forgive_unbound(const std::function<bool()>& test) {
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

}  // namespace generalize::swi
