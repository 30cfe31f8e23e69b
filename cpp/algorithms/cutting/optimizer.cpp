#include "algorithms/cutting/optimizer.h"

#include <cmath>

#include "algorithms/cutting/exact/as_set_cover.h"
#include "algorithms/cutting/exact/probing.h"
#include "algorithms/cutting/exact/splitting.h"
#include "algorithms/cutting/heuristics/beliefs.h"
#include "base/techniques.h"
#include "solvers/scheduler.h"

namespace generalize::cutting {
namespace {

// The annealer's runs before the search are sized by the pairs of literals that could be made.
// Longer ones bring good answers sooner, and proofs later.
constexpr Work kWorkPerPairBeforeTable = 100;
constexpr Work kFirstWorkPerPair = 1600;
constexpr Work kMostWorkPerPair = 3200;
// The first run counts no more pairs than this, so that large goals are answered early.
constexpr uint64_t kFirstPairsPerLiteral = 16;
constexpr Work kLongestRun = Work{1} << 45;

// The first turns last for so many times work_per_subproblem().
constexpr Work kFirstTurn = 4;
// The search has a share of 1. Those of the heuristics start at these, and fall with the square
// root of the search's work, since a long proof has mostly found its answer long before. Without
// injectivity the search finds its last answers late, so guesses pay more.
constexpr double kAnnealerShare = 0.4;
constexpr double kInjectiveGuessShare = 0.2;
constexpr double kGuessShare = 1;
// A turn of a heuristic is this many times shorter than one of the search, so that it comes sooner.
constexpr Work kHeuristicTurnDivisor = 4;
// Probing starts anew at each turn, so its turns must grow fast or most of them would be wasted.
constexpr double kProbingShare = 0.3;
constexpr Work kProbingTurnFactor = 2;
// With fewer pairs of literals, the root of the search does as well as a first guess.
constexpr uint64_t kLeastPairsToGuess = 256;
// From here on a proof is far off, and heuristics get more of the time.
constexpr uint64_t kManyPairs = 4096;

// Estimates how long it takes to build the table and get a first answer from it. A large table does
// not fit the caches, so each of its pairs costs more.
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

// This is for runs outside the turns, which no Scheduler counts. Gives false if none was possible.
bool Optimizer::anneal_once(Work work, const Aim& aim, Incumbent<Answer>& best) {
  if (!budget_.uses(Technique::kCutAnnealer)) return false;
  const Work began = budget_.work();
  const bool has_run = annealer_.run(aim, best, work);
  budget_.count_turn(Technique::kCutAnnealer, budget_.work() - began);
  return has_run;
}

// Runs double in length for as long as they pay.
void Optimizer::anneal_up_to(Work work_per_pair, const Aim& aim, Incumbent<Answer>& best) {
  const uint64_t pairs =
      std::min<uint64_t>(pair_count_, kFirstPairsPerLiteral * problem_.left.size());
  const Work most = std::min(pair_count_, kLongestRun / work_per_pair) * work_per_pair;
  for (Work work = kFirstWorkPerPair * pairs; best.value() < aim.ceiling; work *= 2) {
    const int64_t before = best.value();
    anneal_once(std::min(work, most), aim, best);
    if (best.value() == before || work >= most) return;
  }
}

Optimizer::Outcome Optimizer::optimize(const Aim& aim, Incumbent<Answer>& best) {
  Outcome outcome{false, aim.ceiling};
  if (aim.fixed_value) budget_.report({*aim.fixed_value, *aim.fixed_value});
  try {
    if (!problem_.criteria.injective && best.value() < aim.ceiling &&
        budget_.uses(Technique::kSetCover) && has_single_pair_blocks(blocks_)) {
      const std::optional<bool> finished =
          solve_as_set_cover(table(), goals_[0], aim, best, budget_);
      budget_.count(Technique::kSetCover, finished ? 1 : 0);
      if (finished) return {*finished || best.value() >= aim.ceiling, outcome.bound};
    }
    // If the time limit would come before the table is of use, the annealer is the only hope.
    const bool is_hurried = !table_ && !budget_.has_time_for(seconds_to_round(pair_count_));
    anneal_up_to(is_hurried ? kMostWorkPerPair : kWorkPerPairBeforeTable, aim, best);
    guess_first(aim, best);
    if (best.value() < aim.ceiling && !budget_.stopped()) take_turns(aim, best, outcome);
  } catch (const LimitReached&) {
    // The table was not ready in time.
  } catch (const OverMemoryLimit&) {
    // The annealer needs no table. Under a limit it goes on until then. With no limit, only an
    // answer that reaches the ceiling saves the call from the error.
    if (blocks_.empty()) throw;
    table_.reset();
    anneal(aim, best);
    for (Work work = std::min(pair_count_, kLongestRun) * kWorkPerPairBeforeTable;
         best.value() < aim.ceiling && !budget_.stopped();) {
      work = std::min(2 * work, kLongestRun);
      if ((!budget_.has_limit() || !anneal_once(work, aim, best)) && !budget_.stopped()) throw;
    }
  }
  if (best.value() >= aim.ceiling) outcome.finished = true;
  return outcome;
}

void Optimizer::guess_first(const Aim& aim, Incumbent<Answer>& best) {
  if (best.value() >= aim.ceiling || budget_.stopped()) return;
  if (budget_.uses(Technique::kCutFirstGuess, pair_count_ >= kLeastPairsToGuess)) {
    budget_.count(Technique::kCutFirstGuess,
                  guess(table(), aim, best, 0, kDirectGuess, random_, budget_));
  }
  if (pair_count_ >= kManyPairs) anneal(aim, best);
}

// The aim is a copy, since probing lowers its ceiling.
void Optimizer::take_turns(Aim aim, Incumbent<Answer>& best, Outcome& outcome) {
  const Work unit = work_per_subproblem(table());
  const double guess_share =
      problem_.criteria.injective && pair_count_ < kManyPairs ? kInjectiveGuessShare : kGuessShare;
  Scheduler scheduler(kFirstTurn * unit, budget_);
  const auto search = scheduler.add(Technique::kCutSearchTurns, 1);
  const auto probing = scheduler.add(Technique::kCutProbing, kProbingShare);
  const auto guesses = scheduler.add(Technique::kCutGuesses, 0, unit);
  const auto annealer = scheduler.add(Technique::kCutAnnealer, 0, unit);

  // Other threads read what probing has found, so they must pause before it is replaced.
  ComponentBounds in_use{aim.ceiling, {}};
  std::optional<ComponentBounds> probed;
  const auto adopt_probed = [&] {
    if (!probed) return;
    in_use = *std::exchange(probed, std::nullopt);
    aim.ceiling = in_use.ceiling;
  };
  const auto play_until_search = [&] {
    for (auto turn = scheduler.next(); turn->player != search; turn = scheduler.next()) {
      if (best.value() >= aim.ceiling || budget_.stopped()) {
        scheduler.set_share(turn->player, 0);
      } else if (turn->player == probing) {
        probed = probe_components(*table_, aim, kProbingTurnFactor * turn->work, budget_);
        if (probed->is_final) scheduler.set_share(probing, 0);
        if (budget_.threads() == 1) adopt_probed();
      } else if (turn->player == guesses) {
        const Work work = turn->work / kHeuristicTurnDivisor;
        budget_.count_gains(Technique::kCutGuesses,
                            guess(*table_, aim, best, work, kRoamingGuess, random_, budget_));
      } else if (!annealer_.run(aim, best, turn->work / kHeuristicTurnDivisor)) {
        scheduler.set_share(annealer, 0);
      }
    }
  };

  TreeSearch<SplittingSpace> tree({*table_, aim.ceiling, budget_}, budget_);
  const auto make_space = [&](Budget& budget) {
    return SplittingSpace(*table_, aim, best, true, &in_use.quotas, budget);
  };
  const bool pauses = budget_.uses(Technique::kCutSearchTurns);
  for (bool is_first = true; !budget_.stopped(); is_first = false) {
    // The other threads search while the calling one gives the other players their turns.
    const std::optional<int64_t> open =
        pauses ? tree.take_turn(make_space, scheduler.turn_of(search), play_until_search)
               : tree.run(make_space);
    scheduler.charge_last_turn();
    adopt_probed();
    outcome.finished = !open || *open < aim.wanted(best);
    if (pauses && (outcome.finished || *open < outcome.bound))
      budget_.count_gains(Technique::kCutSearchTurns, 1);
    if (outcome.finished) return;
    outcome.bound = std::min(outcome.bound, *open);
    if (!aim.counts_variables()) budget_.report({best.value(), outcome.bound});
    // The root may take all of the first turn. Easy problems end in the second, so the heuristics
    // sit out until then.
    if (is_first) continue;
    const Work subproblems = scheduler.work_of(search) / unit;
    const double fading = 1 / std::sqrt(1 + static_cast<double>(subproblems));
    scheduler.set_share(guesses, fading * guess_share);
    scheduler.set_share(annealer, fading * kAnnealerShare);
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
