// each_substitution/4. The search stays alive between answers, with the Call that it runs under.
// Term references do not, so variables are known by their positions in a tuple that Prolog passes.
#include <chrono>

#include "algorithms/matching/prover.h"
#include "base/containers/polled.h"
#include "base/exception_state.h"
#include "swi/convert/goal_reader.h"
#include "swi/convert/term_writer.h"
#include "swi/predicates/guard.h"
#include "swi/queries/match_outputs.h"

namespace generalize::swi {
namespace {

// The arguments of the foreign predicate.
enum SubstitutionArgument : uint8_t {
  kGeneralArg,
  kGoalArg,
  kGeneralVariablesArg,
  kGoalVariablesArg,
  kSubstitutionArg,
  kOptionsArg,
  kSubstitutionArity,
};

class Substitutions {
 public:
  explicit Substitutions(const Options& options) : call_(options), positions_(call_.budget) {}

  Call& call() { return call_; }

  void start(term_t args) {
    {
      TermReader reader(call_);
      question_.general.body = read_goal(reader, args + kGeneralArg);
      if (!asks_for_whole_goal(call_.options))
        question_.prepared = read_handle(reader, args + kGoalArg);
      if (!question_.prepared.prepared)
        question_.specific.body = read_goal(reader, args + kGoalArg);
      prepare_question(call_, question_);
      if (asks_for_literals(call_.options))
        whole_ = {reader.read(args + kGeneralArg), reader.read(args + kGoalArg)};
      const TermId own = reader.read(args + kGeneralVariablesArg);
      polled_loop(call_.store.arity(own), call_.budget, [&](size_t i) {
        if (!call_.store.is_variable(call_.store.arg(own, i))) return;  // it is rigid
        wanted_.push_back(call_.store.arg(own, i));
        wanted_positions_.push_back(i);
      });
      const TermId others = reader.read(args + kGoalVariablesArg);
      polled_loop(call_.store.arity(others), call_.budget,
                  [&](size_t i) { positions_[call_.store.arg(others, i)] = i; });
    }
    const Criteria& criteria = call_.options.criteria;
    World& world = bridge_.emplace(call_, std::move(question_.prepared), criteria.ordered).world();
    query_.emplace(lookups(call_.store, {}, question_.general.body, wanted_, world));
    prover_.emplace(*query_, Demands{criteria.matching(), criteria.ordered}, world).start(nullptr);
  }

  // 0 if there is no other.
  term_t next(term_t args) {
    if (paused_) {
      const std::chrono::duration<double> pause = std::chrono::steady_clock::now() - *paused_;
      call_.budget.count_as_used({-pause.count(), 0});
    }
    if (!prover_->next()) return 0;
    const term_t list = must(PL_new_term_refs(4));
    const term_t binding = list + 1;
    const term_t sides = list + 2;
    must(PL_put_nil(list));
    for (size_t i = query_->wanted.size(); i-- > 0;) {
      must(PL_get_arg(wanted_positions_[i] + 1, args + kGeneralVariablesArg, sides));
      bridge_->put(sides + 1, prover_->value(query_->wanted[i]), [&](term_t ref, TermId variable) {
        const size_t position = positions_[bridge_->variable_in_call(variable)];
        must(PL_get_arg(position + 1, args + kGoalVariablesArg, ref));
      });
      must(PL_cons_functor_v(binding, names().equals, sides) && PL_cons_list(list, binding, list));
    }
    paused_ = std::chrono::steady_clock::now();
    return list;
  }

  // For the substitution that next() has just given.
  bool unify_outputs(const Options& asking, term_t args, term_t substitution) {
    FlatMap<TermId> images(call_.budget);
    if (asks_for_literals(asking)) {
      polled_loop(wanted_.size(), call_.budget,
                  [&](size_t i) { images[wanted_[i]] = prover_->value(query_->wanted[i]); });
      // The references that the goals were read from are gone, so the writer is shown these.
      call_.input = {};
      call_.input.source(args + kGeneralArg);
      call_.input.read_as(whole_.left);
      call_.input.source(args + kGoalArg);
      call_.input.read_as(whole_.right);
    }
    return unify_match(call_, asking, question_, *bridge_, std::move(images), substitution);
  }

 private:
  Call call_;
  Question question_;
  TermPair whole_{kNoTerm, kNoTerm};  // the two goals, each as one term
  Goal wanted_;
  Unleased<size_t> wanted_positions_;
  FlatMap<size_t> positions_;
  std::optional<Bridge> bridge_;
  std::optional<Query> query_;
  std::optional<Prover> prover_;
  std::optional<std::chrono::steady_clock::time_point> paused_;
};

bool unify_next_substitution(std::unique_ptr<Substitutions>& search, term_t args) {
  return run_predicate(
      {"each_substitution", 4}, Family::kGeneralizes, args + kOptionsArg, [&](Call& call) {
        if (!search) {
          search = std::make_unique<Substitutions>(call.options);
          try {
            search->start(args);
          } catch (InputError& error) {
            if (error.culprit.term != kNoTerm)
              error.culprit = Culprit::given(TermWriter(search->call()).term(error.culprit.term));
            throw;
          }
        }
        // A bound output may refuse an answer after part of it is unified.
        const fid_t frame = must(PL_open_foreign_frame());
        for (term_t found = 0; (found = search->next(args)) != 0; PL_rewind_foreign_frame(frame)) {
          if (PL_unify(args + kSubstitutionArg, found) &&
              search->unify_outputs(call.options, args, found) &&
              search->call().unify_statistics(call.options)) {
            // This call has only read the options.
            call.options.statistics.clear();
            PL_close_foreign_frame(frame);
            return true;
          }
          must(PL_exception(nullptr) == 0);
        }
        return false;
      });
}

foreign_t each_substitution(term_t args, int /*arity*/, control_t control) {
  allocate_exception_state();
  const int reason = PL_foreign_control(control);
  std::unique_ptr<Substitutions> search(
      reason == PL_FIRST_CALL ? nullptr
                              : static_cast<Substitutions*>(PL_foreign_context_address(control)));
  if (reason == PL_PRUNED) return TRUE;
  if (!unify_next_substitution(search, args)) return FALSE;
  PL_retry_address(search.release());
}

[[maybe_unused]] const bool kEachSubstitutionIsDefined = []() noexcept {
  return PL_register_foreign_in_module(PROLOG_MODULE, "core_each_substitution", kSubstitutionArity,
                                       reinterpret_cast<pl_function_t>(each_substitution),
                                       PL_FA_VARARGS | PL_FA_NONDETERMINISTIC);
}();

}  // namespace
}  // namespace generalize::swi
