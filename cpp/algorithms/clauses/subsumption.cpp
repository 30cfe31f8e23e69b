// Most questions are easy, and backtracking answers them before a constraint problem could be
// built. So it gets about as much work as building takes, and the solver gets what it leaves.
#include "algorithms/clauses/subsumption.h"

#include "algorithms/clauses/copy_match.h"
#include "algorithms/clauses/match_network.h"
#include "solvers/constraints/labelling.h"

namespace generalize {
namespace {

constexpr size_t kFreeAttempts = 128;
constexpr size_t kAttemptsPerLiteral = 2;

Verdict backtrack(const Goal& patterns, GoalIndex& index, Matcher& matcher, size_t attempts,
                  Budget& budget) {
  struct Frame {
    GoalIndex::Chain untried;
    size_t mark;
  };
  std::vector<Frame> frames;
  frames.reserve(patterns.size());
  while (frames.size() < patterns.size()) {
    budget.step_or_throw();
    frames.push_back({index.candidates(patterns[frames.size()], matcher, budget), matcher.mark()});
    for (bool matched = false; !matched;) {
      Frame& top = frames.back();
      if (top.untried.count == 0) {
        frames.pop_back();
        if (frames.empty()) return Verdict::kRefuted;
        matcher.undo(frames.back().mark);
      } else if (attempts-- == 0) {
        matcher.undo(frames.front().mark);
        return Verdict::kUndecided;
      } else {
        matched = matcher.match(patterns[frames.size() - 1], index.take(top.untried));
      }
    }
  }
  return Verdict::kSolved;
}

// Under injectivity, backtracking passes over every target that is taken, again and again. This
// first offers each pattern the target after the last one, and never takes a choice back.
bool match_in_step(const Goal& patterns, GoalIndex& index, Matcher& matcher, size_t attempts,
                   Budget& budget) {
  const size_t mark = matcher.mark();
  GoalIndex::Chain chain;
  for (const TermId pattern : patterns) {
    budget.step_or_throw();
    if (chain.count > 0 && matcher.match(pattern, index.take(chain))) continue;
    chain = index.candidates(pattern, matcher, budget);
    do {
      if (chain.count == 0 || attempts-- == 0) {
        matcher.undo(mark);
        return false;
      }
    } while (!matcher.match(pattern, index.take(chain)));
  }
  return true;
}

bool solve_constraints(const Goal& patterns, GoalIndex& index, bool injective, Matcher& matcher,
                       Budget& budget) {
  MatchNetwork problem(patterns, index, matcher, budget);
  if (!problem.possible) return false;
  if (injective && problem.variables.size() > problem.values.size()) return false;
  problem.network.all_different = injective;
  Domains domains(problem.network, budget);
  if (!domains.start() || !label_all(domains, budget)) return false;
  for (uint32_t i = 0; i < problem.variables.size(); ++i) {
    matcher.match(problem.variables[i], problem.values[domains.lowest(i)]);
  }
  return true;
}

}  // namespace

bool subsume(Goal general, const Goal& specific, const Criteria& criteria, Matcher& matcher,
             Budget& budget, SubsumptionMethod method) {
  GoalIndex index(matcher.store(), specific, budget);
  return subsume(std::move(general), index, criteria, matcher, budget, method);
}

bool subsume(Goal general, GoalIndex& index, const Criteria& criteria, Matcher& matcher,
             Budget& budget, SubsumptionMethod method) {
  // A goal of the same size may be a copy, on which the solver takes quadratic time or more.
  const Goal whole = general.size() == index.size() ? general : Goal{};
  if (!bind_determinate(general, index, matcher, budget)) return false;
  if (method == SubsumptionMethod::kBacktrackingFirst) {
    const size_t attempts =
        kFreeAttempts + kAttemptsPerLiteral * (4 * general.size() + index.size());
    if (criteria.injective && match_in_step(general, index, matcher, attempts, budget)) return true;
    const Verdict verdict = backtrack(general, index, matcher, attempts, budget);
    if (verdict != Verdict::kUndecided) return verdict == Verdict::kSolved;
    if (!whole.empty() && match_as_copy(whole, index, matcher, budget)) return true;
  }
  return solve_constraints(general, index, criteria.injective, matcher, budget);
}

}  // namespace generalize
