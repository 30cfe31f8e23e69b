#include "algorithms/cutting/optimizer.h"

#include <cmath>

#include "algorithms/cutting/exact/as_set_cover.h"
#include "algorithms/cutting/exact/variable_search.h"

namespace generalize::cutting {
namespace {

constexpr uint64_t kFirstSteps = 4;
constexpr uint64_t kFirstWorkPerPair = 64;
constexpr uint64_t kMostWorkPerPair = 128;
// A fraction of what the table will cost.
constexpr uint64_t kWorkPerPairBeforeTable = 4;
constexpr uint64_t kFirstPairsPerLiteral = 16;
constexpr double kWorkPerPairAndTurn = 4;
constexpr double kMostGuessesPerTurn = 8;
constexpr uint64_t kLongestRun = uint64_t{1} << 40;

// Roughly what the table and a first guess take. Past the caches, each pair costs more.
double seconds_to_guess(uint64_t pairs) {
  return static_cast<double>(pairs) * (pairs < 1 << 14 ? 1.5e-6 : 4e-6);
}

}  // namespace

Optimizer::Optimizer(const Problem& problem, std::vector<Block> blocks, Budget& budget)
    : problem_(problem),
      blocks_(std::move(blocks)),
      budget_(budget),
      goals_{SubtermIndex(problem, blocks_, 0, budget), SubtermIndex(problem, blocks_, 1, budget)},
      annealer_(problem, blocks_, goals_, budget) {
  for (const Block& block : blocks_) pair_count_ += block.left.size() * block.right.size();
}

const PairTable& Optimizer::table() {
  if (!table_) table_.emplace(problem_, blocks_, budget_);
  return *table_;
}

void Optimizer::anneal(const Aim& aim, Incumbent<Answer>& best) {
  anneal_up_to(kMostWorkPerPair, aim, best);
}

// Runs double in length for as long as they pay.
void Optimizer::anneal_up_to(uint64_t work_per_pair, const Aim& aim, Incumbent<Answer>& best) {
  const uint64_t pairs =
      std::min<uint64_t>(pair_count_, kFirstPairsPerLiteral * problem_.left.size());
  const uint64_t most = std::min(pair_count_, kLongestRun / work_per_pair) * work_per_pair;
  for (uint64_t work = kFirstWorkPerPair * pairs; best.value() < aim.ceiling; work *= 2) {
    const int64_t before = best.value();
    annealer_.run(aim, best, std::min(work, most));
    if (best.value() == before || work >= most) return;
  }
}

void Optimizer::guess(uint32_t runs, Beliefs::Schedule schedule, const Aim& aim,
                      Value relaxed_value, Incumbent<Answer>& best) {
  if (best.value() >= aim.ceiling || budget_.stopped()) return;
  VariableSpace::Node root = VariableSpace::root(table(), relaxed_value, budget_);
  VariableSpace(*table_, aim, relaxed_value, best, budget_).guess(root, runs, schedule, random_);
}

Optimizer::Outcome Optimizer::optimize(const Aim& aim, Value relaxed_value,
                                       Incumbent<Answer>& best) {
  Outcome outcome{false, aim.held_value.value_or(relaxed_value)};
  budget_.report({aim.held_value.value_or(best.value()), outcome.bound});
  try {
    if (!problem_.criteria.injective && best.value() < aim.ceiling &&
        has_single_pair_blocks(blocks_)) {
      if (const std::optional<bool> finished =
              solve_as_set_cover(table(), goals_[0], aim, best, budget_)) {
        return {*finished || best.value() >= aim.ceiling, outcome.bound};
      }
    }
    const bool is_hurried = !table_ && !budget_.has_time_for(seconds_to_guess(pair_count_));
    anneal_up_to(is_hurried ? kMostWorkPerPair : kWorkPerPairBeforeTable, aim, best);
    guess(1, Beliefs::kDirect, aim, relaxed_value, best);
    anneal(aim, best);
    if (best.value() < aim.ceiling && !budget_.stopped()) {
      take_turns(aim, relaxed_value, best, outcome);
    }
  } catch (const LimitReached&) {
    // The table was not ready in time.
  } catch (const OverMemoryLimit&) {
    if (blocks_.empty()) throw;
    table_.reset();
    anneal(aim, best);
    if (best.value() < aim.ceiling && !budget_.has_limit()) throw;
    for (uint64_t work = pair_count_; best.value() < aim.ceiling && !budget_.stopped();) {
      annealer_.run(aim, best, work = std::min(2 * work, kLongestRun));
    }
  }
  if (best.value() >= aim.ceiling) outcome.finished = true;
  return outcome;
}

void Optimizer::run_heuristics(double share, const Aim& aim, Value relaxed_value,
                               Incumbent<Answer>& best) {
  // Other threads may be searching, and an exception would cancel them.
  try {
    guess(static_cast<uint32_t>(std::min(share, kMostGuessesPerTurn)), Beliefs::kRoaming, aim,
          relaxed_value, best);
  } catch (const LimitReached&) {
    // The search stops before its next step.
  } catch (const OverMemoryLimit&) {
    // No proof depends on a guess.
  }
  const double work = kWorkPerPairAndTurn * share * static_cast<double>(pair_count_);
  annealer_.run(aim, best, static_cast<uint64_t>(work));
}

void Optimizer::take_turns(const Aim& aim, Value relaxed_value, Incumbent<Answer>& best,
                           Outcome& outcome) {
  TreeSearch<VariableSpace> search(VariableSpace::root(table(), outcome.bound, budget_), budget_);
  const auto make_space = [&](Budget& budget) {
    return VariableSpace(*table_, aim, relaxed_value, best, budget);
  };
  double share = 0;
  for (uint64_t steps = kFirstSteps; !budget_.stopped(); steps += steps / 2) {
    const std::optional<int64_t> open = search.run(make_space, steps, [&] {
      if (share > 0) run_heuristics(share, aim, relaxed_value, best);
    });
    outcome.finished = !open || std::min(*open, aim.ceiling) < aim.wanted(best);
    if (outcome.finished) return;
    if (!aim.held_value) {
      outcome.bound = std::min(outcome.bound, std::max(*open, aim.wanted(best) - 1));
      budget_.report({best.value(), outcome.bound});
    }
    // The heuristics' share of the time shrinks as the proof draws out.
    share = std::sqrt(static_cast<double>(steps));
  }
}

bool Optimizer::search_near(const Vicinity& vicinity, const Aim& aim, Value relaxed_value,
                            Incumbent<Answer>& best) {
  try {
    VariableSpace::Node root = VariableSpace::root(table(), relaxed_value, budget_);
    VariableSpace::stay_near(root, *table_, vicinity.pairing, vicinity.drops);
    const auto make_space = [&](Budget& budget) {
      return VariableSpace(*table_, aim, relaxed_value, best, budget);
    };
    return !TreeSearch<VariableSpace>(std::move(root), budget_).run(make_space);
  } catch (const LimitReached&) {
    return false;
  } catch (const OverMemoryLimit&) {
    if (!budget_.has_limit()) throw;
    return false;
  }
}

}  // namespace generalize::cutting
