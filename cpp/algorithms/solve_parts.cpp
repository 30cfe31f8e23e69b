// Without a limit, the parts are solved one after another. With one, no part may starve the others,
// and none is known in advance to be hard. So a short first run of each settles the easy parts and
// gives the others an answer. Those that are still open then take turns, the cheapest first.
//
// A part can't pause, and its method plans for the limits that it is given. So a turn is a run from
// the start, under a fraction of the limits that are left, and larger than the part's last one.
#include "algorithms/solve_parts.h"

#include <algorithm>
#include <cmath>

#include "algorithms/problem/generalization.h"
#include "base/techniques.h"
#include "solvers/scheduler.h"

namespace generalize {
namespace {

// A larger fraction settles more parts early, and is lost on those that it does not settle.
constexpr double kFirstRunsFraction = 1.0 / 8;
// A second run that gets less than this many times the first seldom repays its start.
constexpr double kLeastGrowth = 1.5;

class PartSolver {
 public:
  PartSolver(Array<Part> parts, Method method, Budget& budget)
      : parts_(std::move(parts)),
        states_(parts_.size()),
        open_count_(parts_.size()),
        method_(method),
        budget_(budget),
        at_start_(budget.limits_left()) {
    for (size_t i = 0; i < parts_.size(); ++i) {
      states_[i].bound = parts_[i].bound;
      total_.bound = add_values(total_.bound, parts_[i].bound);
    }
  }

  std::optional<Solution> run(const std::optional<Optimum>& target) {
    target_ = target;
    if (!run_each_once() || !take_turns()) return std::nullopt;
    Solution whole;
    for (size_t i = 0; i < parts_.size(); ++i) {
      std::optional<Solution>& best = states_[i].best;
      if (!best) throw LimitReached{budget_.cause()};
      best->bound = states_[i].bound;
      add_part(parts_[i], *best, whole);
    }
    return whole;
  }

 private:
  struct State {
    std::optional<Solution> best;
    Optimum score{0, 0};
    Value bound = 0;
    bool is_open = true;
    // Of its last run.
    double share = 0;  // of the limits
    Work work = 0;
  };

  // What is left of the limits, from 1 down to 0.
  double share_left() const {
    const Limits left = budget_.limits_left();
    const auto ratio = [](double part, double whole) { return whole > 0 ? part / whole : 0; };
    double share = 1;
    if (at_start_.seconds) share = ratio(*left.seconds, *at_start_.seconds);
    if (at_start_.steps) {
      share = std::min(
          share, ratio(static_cast<double>(*left.steps), static_cast<double>(*at_start_.steps)));
    }
    return share;
  }

  // This and the next three give false if the whole has no answer that is of use.
  bool run_each_once() {
    for (size_t i = 0; i < parts_.size(); ++i) {
      const bool is_short = budget_.has_limit() && open_count_ > 1;
      const auto waiting = static_cast<double>(parts_.size() - i);
      if (!give_run(i, is_short ? kFirstRunsFraction / waiting : 1)) return false;
    }
    return true;
  }

  bool take_turns() {
    Scheduler scheduler(0, budget_);
    Array<size_t> players(budget_);
    for (size_t i = 0; i < parts_.size(); ++i) {
      if (!states_[i].is_open) continue;
      scheduler.add(Technique::kParts, 1, states_[i].work);
      players.push_back(i);
    }
    for (size_t waiting = open_count_; open_count_ > 0 && !budget_.stopped(); --waiting) {
      const std::optional<Scheduler::Turn> turn = scheduler.next();
      if (!turn) {
        budget_.stop(last_stop_);
        break;
      }
      if (waiting == 0) waiting = open_count_;
      const size_t index = players[turn->player];
      const double least = kLeastGrowth * states_[index].share / share_left();
      const bool has_room = least < 1;
      const double even = open_count_ == 1 ? 1 : 1 / static_cast<double>(waiting);
      if (has_room && !give_run(index, std::max(least, even))) return false;
      if (!has_room || !states_[index].is_open) scheduler.set_share(turn->player, 0);
    }
    return true;
  }

  bool give_run(size_t index, double fraction) {
    states_[index].share = fraction * share_left();
    return run_part(index, fraction) && !(target_ && total_.bound < target_->value);
  }

  bool run_part(size_t index, double fraction) {
    State& state = states_[index];
    Problem& problem = parts_[index].problem;
    if (target_ && open_count_ == 1 && !aim_at_the_rest(problem, state)) return false;

    Limits limits = budget_.limits_left();
    if (limits.seconds) *limits.seconds *= fraction;
    if (limits.steps && fraction < 1) {
      limits.steps =
          static_cast<uint64_t>(std::ceil(fraction * static_cast<double>(*limits.steps)));
    }
    state.work = 0;
    Budget own(limits, [&] { check_in(state, own); });
    const Lease in_use(own, budget_.memory_used());
    std::optional<Solution> answer;
    try {
      answer = method_(problem, own);
      if (own.stopped()) last_stop_ = own.cause();
    } catch (const LimitReached& limit) {
      if (!own.stopped()) throw;
      last_stop_ = limit.cause;
    }
    budget_.spend_steps(own.usage().steps);
    pass_work_on(state, own);
    if (answer) record(problem, std::move(*answer), state);

    if (own.stopped() && (!state.best || state.best->status != Status::kOptimal)) {
      if (fraction == 1) budget_.stop(last_stop_);
      return true;
    }
    state.is_open = false;
    --open_count_;
    return answer.has_value();
  }

  // The other parts are at their optimum, so the last must make up the difference to the target.
  bool aim_at_the_rest(Problem& problem, const State& state) const {
    const size_t variables = variables_ - state.score.variables;
    if (problem.criteria.min_vars && variables > target_->variables) return false;
    problem.target = {target_->value - (total_.best - state.score.value),
                      target_->variables - std::min(variables, target_->variables)};
    return true;
  }

  void record(const Problem& problem, Solution answer, State& state) {
    const Value bound = std::min(state.bound, answer.bound);
    total_.bound -= state.bound - bound;
    state.bound = bound;
    const Optimum score = evaluate(problem, answer, budget_);
    if (!state.best || answer.status == Status::kOptimal ||
        is_better(score, state.score, problem.criteria)) {
      total_.best += score.value - state.score.value;
      variables_ = variables_ - state.score.variables + score.variables;
      state.score = score;
      state.best = std::move(answer);
    }
    budget_.report(total_);
  }

  void check_in(State& state, const Budget& of_part) {
    if (const std::optional<Progress> own = of_part.progress()) {
      budget_.report({total_.best + std::max<Value>(own->best - state.score.value, 0),
                      total_.bound - std::max<Value>(state.bound - own->bound, 0)});
    }
    pass_work_on(state, of_part);
  }

  // Both budgets check in after the same amount, so the host is polled as often as ever.
  void pass_work_on(State& state, const Budget& of_part) {
    const Work before = std::exchange(state.work, of_part.work());
    budget_.poll(static_cast<size_t>(state.work - before));
  }

  Array<Part> parts_;
  Unleased<State> states_;
  size_t open_count_;
  Method method_;
  Budget& budget_;
  Limits at_start_;
  std::optional<Optimum> target_;
  Progress total_{0, 0};
  size_t variables_ = 0;
  Stop last_stop_ = Stop::kNone;
};

}  // namespace

std::optional<Solution> solve_parts(Array<Part> parts, const std::optional<Optimum>& target,
                                    Method method, Budget& budget) {
  return PartSolver(std::move(parts), method, budget).run(target);
}

}  // namespace generalize
