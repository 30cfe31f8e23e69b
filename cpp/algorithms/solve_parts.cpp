// Without a limit, the parts are solved in turn. With one, no part may starve the others, and none
// is known in advance to be hard. So a short first round settles the easy parts and gives the
// others an answer. Later rounds share all that is left among the parts that are still open. A
// search starts anew in each round, so a part runs again only with more than it had before.
#include "algorithms/solve_parts.h"

#include <algorithm>
#include <cmath>

#include "algorithms/problem/generalization.h"

namespace generalize {
namespace {

// More settles more parts early, and is lost on those that it does not settle.
constexpr double kFirstRoundShare = 1.0 / 8;
// A second run that gets less than this many times the first seldom repays its start.
constexpr double kLeastGrowth = 1.5;
// Enough work for the parent to check in at once.
constexpr size_t kWorkOfACheckIn = size_t{1} << 20;

bool is_better(Optimum a, Optimum b) {
  return a.value != b.value ? a.value > b.value : a.variables < b.variables;
}

class PartScheduler {
 public:
  PartScheduler(Array<Part> parts, Method method, Budget& budget)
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
    if (!run_round(budget_.has_limit() ? kFirstRoundShare : 1)) return std::nullopt;
    while (open_count_ > 0 && !budget_.stopped()) {
      const size_t runs_before = runs_;
      if (!run_round(1)) return std::nullopt;
      if (runs_ == runs_before) budget_.stop(last_stop_);
    }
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
    std::optional<double> share;  // of the limits, in its last run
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

  // Spends at most `fraction` of what is left. False if the whole has no answer that is of use.
  bool run_round(double fraction) {
    size_t waiting = open_count_;
    for (size_t i = 0; i < parts_.size(); ++i) {
      State& state = states_[i];
      if (!state.is_open) continue;
      const double left = share_left();
      double mine = open_count_ == 1 ? 1 : fraction / static_cast<double>(waiting);
      --waiting;
      if (state.share) {
        if (budget_.stopped() || kLeastGrowth * *state.share >= left) continue;
        mine = std::max(mine, kLeastGrowth * *state.share / left);
      }
      state.share = mine * left;
      if (!run_part(i, mine) || (target_ && total_.bound < target_->value)) return false;
    }
    return true;
  }

  bool run_part(size_t index, double fraction) {
    ++runs_;
    State& state = states_[index];
    Problem& problem = parts_[index].problem;
    if (target_ && open_count_ == 1 && !aim_at_the_rest(problem, state)) return false;

    Limits limits = budget_.limits_left();
    if (limits.seconds) *limits.seconds *= fraction;
    if (limits.steps && fraction < 1) {
      limits.steps =
          static_cast<uint64_t>(std::ceil(fraction * static_cast<double>(*limits.steps)));
    }
    Budget own(limits, [&] { check_in(state, own.progress()); });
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
    if (!state.best || answer.status == Status::kOptimal || is_better(score, state.score)) {
      total_.best += score.value - state.score.value;
      variables_ = variables_ - state.score.variables + score.variables;
      state.score = score;
      state.best = std::move(answer);
    }
    budget_.report(total_);
  }

  void check_in(const State& state, const std::optional<Progress>& own) {
    if (own) {
      budget_.report({total_.best + std::max<Value>(own->best - state.score.value, 0),
                      total_.bound - std::max<Value>(state.bound - own->bound, 0)});
    }
    budget_.poll(kWorkOfACheckIn);
  }

  Array<Part> parts_;
  Array<State> states_;
  size_t open_count_;
  Method method_;
  Budget& budget_;
  Limits at_start_;
  std::optional<Optimum> target_;
  Progress total_{0, 0};
  size_t variables_ = 0;
  size_t runs_ = 0;
  Stop last_stop_ = Stop::kNone;
};

}  // namespace

std::optional<Solution> solve_parts(Array<Part> parts, const std::optional<Optimum>& target,
                                    Method method, Budget& budget) {
  return PartScheduler(std::move(parts), method, budget).run(target);
}

}  // namespace generalize
