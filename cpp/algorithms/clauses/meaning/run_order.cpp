// Reduction applies a substitution θ that sends a body L1, ..., Ln into itself. Dropping literals
// is not enough: in `p(_,Q), Q > 1, p(A,Q), r(A)` the one that goes is the one that binds Q.
//
// The sequence L1θ, ..., Lnθ does run, since each literal meets an instance of the bindings that it
// met before: no input is missing, and no guard. Repeats can go, and a lookup of facts can wait for
// its own place until a literal comes that may depend on it.
#include "algorithms/clauses/meaning/run_order.h"

#include <algorithm>

#include "algorithms/clauses/meaning/bindings.h"
#include "algorithms/clauses/meaning/control.h"

namespace generalize {
namespace {

class RunOrder {
 public:
  RunOrder(const TermStore& store, const Clause& clause, const Array<uint32_t>& stand_ins,
           Budget& budget)
      : clause_(clause),
        stand_ins_(stand_ins),
        budget_(budget),
        states_(clause.body.size(), State::kLater),
        at_own_place_(store, budget),
        by_now_(store, budget) {}

  Array<uint32_t> run(const NeedsInputs& needs_inputs, Origin origin) {
    for (uint32_t i = 0; i < stand_ins_.size(); ++i) {
      budget_.poll();
      const uint32_t stand_in = stand_ins_[i];
      if (states_[stand_in] == State::kPlaced) continue;
      if (stand_in != i) {
        if (states_[stand_in] == State::kLater) due_.push_back(stand_in);
        states_[stand_in] = State::kDue;
        continue;
      }
      while (!due_.empty() && (due_.back() == i || states_[due_.back()] == State::kPlaced))
        due_.pop_back();
      if (!due_.empty() && needs_inputs(clause_.body[i])) move_up(needs_inputs, origin);
      place(i);
    }
    return std::move(order_);
  }

 private:
  enum class State : uint8_t { kLater, kDue, kPlaced };

  void place(uint32_t position) {
    if (states_[position] != State::kPlaced) order_.push_back(position);
    states_[position] = State::kPlaced;
  }

  void move_up(const NeedsInputs& needs_inputs, Origin origin) {
    for (const uint32_t position : due_) {
      budget_.poll();
      if (states_[position] == State::kPlaced) continue;
      states_[position] = State::kLater;
      const TermId literal = clause_.body[position];
      if (origin == Origin::kWritten || !needs_inputs(literal) || has_inputs_by_now(literal))
        place(position);
    }
    due_.clear();
  }

  bool has_inputs_by_now(TermId literal) {
    if (!has_bindings_) {
      has_bindings_ = true;
      by_now_.bind(clause_.head);
      for (uint32_t i = 0; i < stand_ins_.size(); ++i) {
        if (stand_ins_[i] == i) at_own_place_.bind(clause_.body[i]);
      }
    }
    for (; bound_count_ < order_.size(); ++bound_count_)
      by_now_.bind(clause_.body[order_[bound_count_]]);
    const Goal& unbound = by_now_.unbound(literal);
    return std::all_of(unbound.begin(), unbound.end(),
                       [&](TermId variable) { return at_own_place_.binder(variable) == literal; });
  }

  const Clause& clause_;
  const Array<uint32_t>& stand_ins_;
  Budget& budget_;
  Unleased<State> states_;
  Unleased<uint32_t> due_;  // stand-ins of the literals that have been passed
  Unleased<uint32_t> order_;

  bool has_bindings_ = false;
  BoundVariables at_own_place_;
  BoundVariables by_now_;
  size_t bound_count_ = 0;  // of order_, in by_now_
};

}  // namespace

NeedsInputs computing_literals(Syntax& syntax) {
  return [&syntax, answers = FlatMap<bool>()](TermId literal) mutable {
    for (; syntax.is(literal, Word::kModule); syntax.budget.poll())
      literal = syntax.store.arg(literal, 1);
    if (syntax.store.is_variable(literal) || is_control(syntax, literal)) return true;
    const Symbol predicate = syntax.store.symbol(literal);
    if (const bool* answer = answers.find(predicate)) return *answer;
    return answers[predicate] = syntax.may_compute(predicate);
  };
}

Array<uint32_t> run_order(const TermStore& store, const Clause& clause,
                          const Array<uint32_t>& stand_ins, const NeedsInputs& needs_inputs,
                          Origin origin, Budget& budget) {
  return RunOrder(store, clause, stand_ins, budget).run(needs_inputs, origin);
}

}  // namespace generalize
