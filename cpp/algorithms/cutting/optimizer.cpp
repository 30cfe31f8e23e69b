#include "algorithms/cutting/optimizer.h"

#include <cmath>

#include "algorithms/cutting/exact/as_set_cover.h"
#include "algorithms/cutting/exact/probing.h"
#include "algorithms/cutting/exact/splitting.h"
#include "algorithms/cutting/heuristics/beliefs.h"
#include "solvers/turns.h"

namespace generalize::cutting {
namespace {

// The annealer's work is counted in pairs of terms, and given for each pair of literals. More of it
// brings good answers sooner, and proofs later.
constexpr uint64_t kWorkPerPairBeforeTable = 4;
constexpr uint64_t kFirstWorkPerPair = 64;
constexpr uint64_t kMostWorkPerPair = 128;
constexpr double kWorkPerPairAndTurn = 4.0;
// The first run counts no more pairs than this, so that large goals are answered early.
constexpr uint64_t kFirstPairsPerLiteral = 16;
constexpr uint64_t kLongestRun = uint64_t{1} << 40;

// Of the first turn of the search. Easy problems end in it, before any probing.
constexpr uint64_t kFirstSteps = 4;
// Components are probed after the first turn. If they need more steps, they get this many times
// as many when the turns have grown as much.
constexpr uint64_t kFirstProbingSteps = 64;
constexpr uint64_t kProbingGrowth = 4;
// More guesses bring good answers sooner, and proofs later. Without injectivity the search finds
// its last answers late, so they pay more.
constexpr double kInjectiveGuessesPerShare = 0.15;
constexpr double kGuessesPerShare = 0.5;
constexpr double kMostGuessesPerTurn = 8;
// With fewer pairs of literals, the root of the search does as well as a first guess.
constexpr uint64_t kLeastPairsToGuess = 256;
// From here on a proof is far off, and heuristics get more of the time.
constexpr uint64_t kManyPairs = 4096;

// Roughly what the table and a first rounding take. Past the caches, each pair costs more.
double seconds_to_round(uint64_t pairs) {
  return static_cast<double>(pairs) * (pairs < 1 << 14 ? 1.5e-6 : 4e-6);
}

}  // namespace

Optimizer::Optimizer(const Problem& problem, Array<Block> blocks, Budget& budget)
    : problem_(problem),
      blocks_(std::move(blocks)),
      budget_(budget),
      goals_{SubtermIndex(problem, blocks_, 0, budget), SubtermIndex(problem, blocks_, 1, budget)},
      annealer_(problem, blocks_, goals_, budget) {
  for (const Block& block : blocks_) pair_count_ += pairs_of(block.left.size(), block.right.size());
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

Optimizer::Outcome Optimizer::optimize(const Aim& aim, Incumbent<Answer>& best) {
  Outcome outcome{false, aim.ceiling};
  if (aim.fixed_value) budget_.report({*aim.fixed_value, *aim.fixed_value});
  try {
    if (!problem_.criteria.injective && best.value() < aim.ceiling &&
        has_single_pair_blocks(blocks_)) {
      if (const std::optional<bool> finished =
              solve_as_set_cover(table(), goals_[0], aim, best, budget_)) {
        return {*finished || best.value() >= aim.ceiling, outcome.bound};
      }
    }
    const bool is_hurried = !table_ && !budget_.has_time_for(seconds_to_round(pair_count_));
    anneal_up_to(is_hurried ? kMostWorkPerPair : kWorkPerPairBeforeTable, aim, best);
    guess_first(aim, best);
    if (best.value() < aim.ceiling && !budget_.stopped()) take_turns(aim, best, outcome);
  } catch (const LimitReached&) {
    // The table was not ready in time.
  } catch (const OverMemoryLimit&) {
    if (blocks_.empty()) throw;
    table_.reset();
    anneal(aim, best);
    for (uint64_t work = pair_count_; best.value() < aim.ceiling && !budget_.stopped();) {
      work = std::min(2 * work, kLongestRun);
      if ((!budget_.has_limit() || !annealer_.run(aim, best, work)) && !budget_.stopped()) throw;
    }
  }
  if (best.value() >= aim.ceiling) outcome.finished = true;
  return outcome;
}

void Optimizer::guess_first(const Aim& aim, Incumbent<Answer>& best) {
  if (pair_count_ < kLeastPairsToGuess || best.value() >= aim.ceiling || budget_.stopped()) return;
  guess(table(), aim, best, 1, kDirectGuess, random_, budget_);
  if (pair_count_ >= kManyPairs) anneal(aim, best);
}

void Optimizer::run_heuristics(double share, const Aim& aim, Incumbent<Answer>& best) {
  const double least = pair_count_ >= kManyPairs ? 1 : 0;
  const double rate = problem_.criteria.injective ? kInjectiveGuessesPerShare : kGuessesPerShare;
  const double guesses = std::clamp(rate * share, least, kMostGuessesPerTurn);
  guess(*table_, aim, best, static_cast<uint32_t>(guesses), kRoamingGuess, random_, budget_);
  const double work = kWorkPerPairAndTurn * share * static_cast<double>(pair_count_);
  annealer_.run(aim, best, static_cast<uint64_t>(work));
}

// The aim is a copy, since probing lowers its ceiling.
void Optimizer::take_turns(Aim aim, Incumbent<Answer>& best, Outcome& outcome) {
  ComponentBounds probed{aim.ceiling, {}, false};
  uint64_t probing_steps = kFirstProbingSteps;
  const auto make_space = [&](Budget& budget) {
    return SplittingSpace(*table_, aim, best, true, &probed.quotas, budget);
  };
  Turns<SplittingSpace> turns({table(), aim.ceiling, budget_}, make_space, kFirstSteps, budget_);
  for (bool is_first = true; !budget_.stopped(); is_first = false) {
    // The heuristics' share of the time shrinks as the proof draws out.
    const double share = std::sqrt(static_cast<double>(turns.steps()));
    const std::optional<int64_t> open = turns.take([&] {
      if (!is_first) run_heuristics(share, aim, best);
    });
    outcome.finished = !open || *open < aim.wanted(best);
    if (outcome.finished) return;
    outcome.bound = std::min(outcome.bound, *open);
    if (!aim.counts_variables()) budget_.report({best.value(), outcome.bound});
    if (!probed.is_final && (is_first || turns.steps() >= probing_steps)) {
      probed = probe_components(*table_, aim, probing_steps, budget_);
      aim.ceiling = probed.ceiling;
      probing_steps *= kProbingGrowth;
    }
  }
}

bool Optimizer::search_near(const Pairing& pairing, uint64_t drops, const Aim& aim,
                            Incumbent<Answer>& best) {
  try {
    Subproblem root(table(), aim.ceiling, budget_);
    root.vicinity = {pairing, drops};
    return !TreeSearch<SplittingSpace>(std::move(root), budget_).run([&](Budget& budget) {
      return SplittingSpace(*table_, aim, best, pairing.empty(), nullptr, budget);
    });
  } catch (const LimitReached&) {
    return false;
  } catch (const OverMemoryLimit&) {
    if (!budget_.has_limit()) throw;
    return false;
  }
}

}  // namespace generalize::cutting
