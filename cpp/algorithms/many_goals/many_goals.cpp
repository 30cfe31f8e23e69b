// Problems that need no cuts have methods of their own. For all others, the search for a pattern
// takes turns with chains. It proves easy problems at once, but it finds its best answer last and
// has to state the whole problem first, so a chain gives large ones an early answer.
#include "algorithms/many_goals/many_goals.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "algorithms/many_goals/answers/chain.h"
#include "algorithms/many_goals/answers/deepening.h"
#include "algorithms/many_goals/answers/instances.h"
#include "algorithms/many_goals/answers/repairs.h"
#include "algorithms/many_goals/core/connected_core.h"
#include "algorithms/many_goals/patterns/pattern_search.h"
#include "algorithms/many_goals/uncut/uncut.h"
#include "base/containers/polled.h"
#include "base/techniques.h"
#include "base/within_memory.h"
#include "base/within_work.h"
#include "base/workers.h"
#include "solvers/scheduler.h"

namespace generalize {
namespace {

// What an inexact problem gets, and for each of its literals.
constexpr Work kBoundedWork = 50'000'000;
constexpr Work kBoundedWorkPerLiteral = 20'000;
// What a pair of a chain gets at first for each literal, and at least.
constexpr Work kChainWorkPerLiteral = 4'000;
constexpr Work kLeastChainWork = 200'000;
constexpr Work kMostChainWork = Work{1} << 56;
constexpr Work kFirstSearchTurn = 1'000'000;
// Longer turns would leave the progress out of date.
constexpr Work kLongestTurn = 16'000'000;
constexpr double kShareOfChains = 0.25;
constexpr double kShareOfClimbing = 0.25;
// Starting threads takes about a tenth of this.
constexpr Work kWorkBeforeThreads = 1'000'000;

Unleased<uint32_t> first_numbers(size_t count) {
  Unleased<uint32_t> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

// A large literal counts as several. One that shares its parts counts no more than the store.
size_t count_literals(const ManyProblem& problem) {
  size_t count = 0;
  for (const Goal& goal : problem.goals)
    count += goal.size() + std::min<size_t>(problem.store.tau(goal), problem.store.size()) / 16;
  return count;
}

// It is nullopt for a problem whose search goes on until it has a proof.
std::optional<Work> most_work(const ManyProblem& problem) {
  const Criteria& criteria = problem.criteria;
  if (problem.is_exact || problem.goals.size() <= 2 ||
      !(criteria.injective || (criteria.min_vars && !criteria.ordered)))
    return std::nullopt;
  return kBoundedWork + kBoundedWorkPerLiteral * count_literals(problem);
}

class ManyGoals {
 public:
  ManyGoals(const ManyProblem& problem, Method solve_pair, Budget& budget)
      : problem_(problem), solve_pair_(solve_pair), budget_(budget), board_(problem, budget) {}

  // For an answer of another method, with its bound on the size or τ.
  void start_from(ManyAnswer answer) {
    board_.limit({answer.general.bound, 0});
    offer(std::move(answer));
  }

  std::optional<ManyAnswer> run() {
    const Criteria& criteria = problem_.criteria;
    const std::optional<Work> most = most_work(problem_);
    const bool had_room = within_limits(budget_, [&] {
      if (!most) return take_turns(budget_);
      within_work(budget_, *most, [&](Budget& own) { take_turns(own); });
    });
    const std::optional<patterns::Pattern>& pattern = board_.pattern();
    // Even after a limit, a chain has the forced tuples, and what the pairs give without a search.
    if (!best_ && !pattern && !board_.is_closed() && problem_.min_support > 1)
      run_chain(kLeastChainWork, budget_);
    if (pattern && !(best_ && is_better(score_, pattern->score, criteria))) {
      best_ = pattern->build(problem_.store, budget_);
      deepen(problem_.store, criteria, best_->general, budget_);
    }
    const bool is_proved = board_.is_closed();
    if (!best_ && is_proved) return std::nullopt;
    if (!best_ && !problem_.forced[0].empty())
      throw LimitReached{budget_.stopped() ? budget_.cause() : Stop::kSteps};
    if (!best_)
      best_ = {first_numbers(problem_.goals.size()),
               {{}, {}, Unleased<Goal>(problem_.goals.size()), Members(problem_.goals.size())}};
    Generalization& general = best_->general;
    general.bound = checked(std::max(board_.progress().bound, problem_.worth(general.literals)));
    general.status = is_proved                        ? Status::kOptimal
                     : budget_.stopped() || !had_room ? Status::kLimit
                                                      : Status::kApproximate;
    return std::move(best_);
  }

 private:
  void offer(ManyAnswer answer) {
    const Optimum score{problem_.worth(answer.general.literals), answer.general.variables.size()};
    if (best_ && !is_better(score, score_, problem_.criteria)) return;
    best_ = std::move(answer);
    score_ = score;
    // A chain has the fewest goals that will do. The search is left to tie with it, and have more.
    if (problem_.needs_all_goals()) board_.offer(score);
  }

  void take_turns(Budget& budget) {
    Scheduler scheduler(kFirstSearchTurn, budget);
    const Scheduler::Player searching = scheduler.add(Technique::kPatternTurns, 1, board_.set_up());
    const size_t links = std::max<size_t>(problem_.min_support, 2) - 1;
    Work chain_work =
        kLeastChainWork + kChainWorkPerLiteral * 2 * literal_count_ / problem_.goals.size();
    const Scheduler::Player chaining = scheduler.add(
        Technique::kChains, problem_.min_support > 1 ? kShareOfChains : 0, links * chain_work / 4);
    const Scheduler::Player climbing =
        scheduler.add(Technique::kClimbing, 0, kFirstSearchTurn + board_.set_up());
    patterns::PatternSearch search(board_, budget);
    Workers workers(budget);
    bool has_workers = false;
    while (!board_.is_closed() && !budget.stopped()) {
      const Scheduler::Turn turn =
          scheduler.next().value_or(Scheduler::Turn{searching, kFirstSearchTurn});
      if (turn.player == chaining) {
        if (run_chain(chain_work, budget)) scheduler.set_share(chaining, 0);
        chain_work = std::min(4 * chain_work, kMostChainWork);
      } else if (turn.player == climbing) {
        search.climb(std::min(turn.work, kLongestTurn));
      } else {
        if (budget.threads() > 1 && search_work_ >= kWorkBeforeThreads &&
            !std::exchange(has_workers, true))
          start(workers, budget);
        const Work began = budget.work();
        const bool has_more = search.run(std::min(turn.work, kLongestTurn));
        search_work_ += budget.work() - began;
        if (!has_more) break;
        scheduler.set_share(climbing, search.has_begun() ? kShareOfClimbing : 0);
      }
      budget.report(board_.progress());
    }
    workers.join();
  }

  void start(Workers& workers, Budget& budget) {
    workers.start(budget.threads() - 1, [this](Budget& own) {
      try {
        for (patterns::PatternSearch search(board_, own);
             !own.stopped() && search.run(kFirstSearchTurn);)
          continue;
      } catch (const LimitReached&) {
        // The calling thread has met the same limit.
      }
    });
  }

  // True if more work would give the same chain.
  bool run_chain(Work work, Budget& budget) {
    const Array<uint32_t>& order = board_.order();
    Unleased<uint32_t> support(order.end() - problem_.min_support, order.end());
    if (!problem_.forbidden.empty()) support = {0, 1};
    std::optional<Chain> chain =
        generalize_in_chain(problem_, support, true, solve_pair_, work, budget);
    if (!chain) return false;
    if (problem_.needs_all_goals()) {
      const bool bounds_variables = chain->first_pair && problem_.criteria.min_vars;
      board_.limit({chain->general.bound, bounds_variables ? chain->first_pair->variables : 0});
    }
    const bool is_final = chain->general.status == Status::kOptimal;
    const Progress before = board_.progress();
    if (repair(problem_, problem_.forced[0].size(), chain->general, budget))
      offer({std::move(support), std::move(chain->general)});
    budget.count_gains(Technique::kChains, board_.progress().best > before.best ? 1 : 0);
    return is_final;
  }

  const ManyProblem& problem_;
  const Method solve_pair_;
  Budget& budget_;
  patterns::Board board_;
  const size_t literal_count_ = count_literals(problem_);
  Work search_work_ = 0;
  std::optional<ManyAnswer> best_;  // of all but the search
  Optimum score_{0, 0};
};

void put_in_order(TermStore& store, ManyAnswer& answer, Budget& budget) {
  Generalization& general = answer.general;
  Array<uint32_t> order = first_numbers(answer.support.size());
  polled_sort(order, budget, [&](uint32_t k) { return answer.support[k]; });
  const auto reorder = [&](auto& items) {
    auto old = std::exchange(items, {});
    for (const uint32_t k : order) items.push_back(std::move(old[k]));
  };
  reorder(answer.support);
  reorder(general.images);
  reorder(general.partners);
  if (store.laws() != nullptr)
    general.literals =
        Instances(store, general.variables, general.images[0], budget).oriented(general.literals);
  order = first_numbers(general.literals.size());
  polled_sort(order, budget, [&](uint32_t literal) { return general.partners[0][literal]; });
  keep_literals(store, order, general, budget);
}

}  // namespace

std::optional<ManyAnswer> solve_many(const ManyProblem& problem, Method solve_pair,
                                     Budget& budget) {
  assert(problem.min_support >= 1 && problem.min_support <= problem.goals.size());
  std::optional<Generalization> uncut;
  if (has_uncut_method(problem)) {
    uncut = generalize_uncut(problem, solve_pair, budget);
    if (!uncut) return std::nullopt;
  }
  std::optional<ManyAnswer> answer;
  std::optional<ConnectedCore> core = find_connected_core(problem, most_work(problem), budget);
  if (core && !core->is_given_up) {
    answer = std::move(core->answer);
  } else if (uncut && !problem.criteria.min_vars) {
    answer = {first_numbers(problem.goals.size()), std::move(*uncut)};
  } else {
    ManyGoals many(problem, solve_pair, budget);
    if (uncut) many.start_from({first_numbers(problem.goals.size()), std::move(*uncut)});
    if (core) many.start_from(std::move(core->answer));
    answer = many.run();
  }
  if (answer) put_in_order(problem.store, *answer, budget);
  return answer;
}

}  // namespace generalize
