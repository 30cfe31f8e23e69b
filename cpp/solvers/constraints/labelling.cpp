// Threads share a search by its guiding paths. A thread searches below a path for a while. If that
// does not settle it, each open decision on its way gives a new path: the same up to there, and
// then the opposite. Together these cover what is left, and any thread can take one.
#include "solvers/constraints/labelling.h"

#include <algorithm>

#include "base/techniques.h"
#include "solvers/incumbent.h"
#include "solvers/tree_search.h"

namespace generalize {
namespace {

// A thread searches below one path for a slice of so many failures. Longer slices replay fewer
// paths; shorter ones leave threads idle for less.
constexpr uint64_t kFailuresPerSlice = 2048;

}  // namespace

// A Space of TreeSearch. It moves its own domains from one path to the next.
class ResumableSearch::Worker {
 public:
  using Node = Path;

  Worker(const Domains& root, const Strategy& strategy, Incumbent<Path>& found, Budget& budget)
      : domains_(root, budget),
        strategy_(strategy),
        found_(found),
        budget_(budget),
        orbits_(domains_, budget),
        search_(domains_, strategy, strategy.choose ? nullptr : &orbits_, budget),
        at_(budget),
        lease_(budget) {}

  Verdict go_on(uint64_t patience, Work turn, Span<Decision> prefix) {
    const Work began = budget_.work();
    const Verdict verdict = search_.run(
        patience, nullptr, [&] { return found_.value() > 0 || budget_.work() - began >= turn; });
    if (verdict == Verdict::kSolved) {
      Path solution(prefix.begin(), prefix.end());
      solution.append(search_.path().begin(), search_.path().end());
      // What symmetry has ruled out is on no path.
      for (const uint32_t variable : strategy_.variables)
        solution.push_back({{variable, domains_.lowest(variable)}, Decision::kTaken});
      found_.offer(1, solution);
    }
    return verdict;
  }

  Branch branch(Path& parent, Path& child) {
    if (found_.value() > 0) return Branch::kExhausted;
    const auto open = std::find_if(parent.begin(), parent.end(),
                                   [](Decision step) { return step.kind == Decision::kOpen; });
    if (open == parent.end()) return search_slice(parent);
    open->kind = Decision::kTaken;
    child = parent;
    open->kind = Decision::kRuledOut;
    parent.erase(open + 1, parent.end());
    return Branch::kOpen;
  }
  static int64_t bound(const Path&) { return 1; }

 private:
  struct Step {
    Decision decision;
    uint64_t work;  // before it
  };

  Branch search_slice(Path& path) {
    try {
      if (!move_to(path)) return Branch::kExhausted;
      domains_.push();
      search_.restart();
      const uint64_t patience =
          budget_.is_eager(Technique::kCompleteSearch) ? 1 : kFailuresPerSlice;
      if (go_on(patience, UINT64_MAX, path) != Verdict::kUndecided) return Branch::kExhausted;
    } catch (const LimitReached&) {
      // The path stays open, and the search ends at its next step.
      return Branch::kClosed;
    }
    path.append(search_.path().begin(), search_.path().end());
    const size_t open = std::count_if(path.begin(), path.end(),
                                      [](Decision step) { return step.kind == Decision::kOpen; });
    most_bytes_ = std::max(most_bytes_, bytes_for(open + 1, path.size() * sizeof(Decision)));
    lease_.resize(most_bytes_);
    return Branch::kClosed;
  }

  bool move_to(const Path& path) {
    size_t same = 0;
    while (same < std::min(at_.size(), path.size()) && at_[same].decision == path[same]) ++same;
    // A binding is ruled out after a search below it, as a rule by this thread.
    const uint64_t work_below =
        domains_.work() - (same < at_.size() ? at_[same].work : slice_start_);
    while (at_.size() > same) at_.pop_back();
    domains_.pop_to(first_level_ + same);
    Array<Binding>& taken = search_.given;
    taken.clear();
    for (size_t i = 0; i < path.size(); ++i) {
      const auto [binding, kind] = path[i];
      if (i >= same) {
        const Step step{path[i], domains_.work()};
        domains_.push();
        if (!(kind == Decision::kTaken
                  ? domains_.assign(binding.variable, binding.value)
                  : rule_out(binding, i + 1 == path.size() ? work_below : 0))) {
          return false;
        }
        at_.push_back(step);
      }
      if (kind == Decision::kTaken) taken.push_back(binding);
    }
    slice_start_ = domains_.work();
    return true;
  }

  bool rule_out(Binding binding, uint64_t work) {
    return !strategy_.choose && orbits_.is_worth_it(work)
               ? orbits_.remove(search_.given, binding, work)
               : domains_.remove(binding.variable, binding.value);
  }

  Domains domains_;
  const size_t first_level_ = domains_.level();
  Strategy strategy_;
  Incumbent<Path>& found_;
  Budget& budget_;
  OrbitPruning orbits_;
  Backtracking search_;
  Array<Step> at_;  // each has a level of the domains
  uint64_t slice_start_ = 0;
  Lease lease_;
  size_t most_bytes_ = 0;
};

struct ResumableSearch::Shared {
  Shared(Strategy given, Budget& budget) : strategy(std::move(given)), paths({}, budget) {}

  Strategy strategy;
  Incumbent<Path> found{0, {}};
  TreeSearch<Worker> paths;
  std::optional<Worker> alone;
};

ResumableSearch::ResumableSearch(Domains& domains, Strategy strategy, Budget& budget)
    : domains_(domains),
      budget_(budget),
      shared_(std::make_unique<Shared>(std::move(strategy), budget)) {}

ResumableSearch::~ResumableSearch() = default;

Verdict ResumableSearch::run(Work turn) {
  Shared& shared = *shared_;
  bool is_exhausted = false;
  if (budget_.threads() == 1) {
    if (!shared.alone) shared.alone.emplace(domains_, shared.strategy, shared.found, budget_);
    is_exhausted = shared.alone->go_on(UINT64_MAX, turn, {nullptr, 0}) == Verdict::kRefuted;
  } else {
    is_exhausted = !shared.paths.take_turn(
        [&](Budget& own) { return Worker(domains_, shared.strategy, shared.found, own); }, turn);
  }
  if (shared.found.value() == 0) {
    if (is_exhausted) return Verdict::kRefuted;
    budget_.poll_or_throw();
    return Verdict::kUndecided;
  }
  // The domains have lost only what is in no solution of the whole network. So if they refuse this
  // solution of a part, the whole has none.
  for (const auto [binding, kind] : shared.found.answer()) {
    domains_.push();
    if (!(kind == Decision::kRuledOut ? domains_.remove(binding.variable, binding.value)
                                      : domains_.assign(binding.variable, binding.value))) {
      return Verdict::kRefuted;
    }
  }
  return Verdict::kSolved;
}

Verdict label(Domains& domains, const Chooser& choose, uint64_t patience, Budget& budget) {
  if (budget.threads() > 1 && patience >= kFailuresPerSlice)
    return ResumableSearch(domains, {choose}, budget).run(UINT64_MAX);
  Backtracking search(domains, {choose}, nullptr, budget);
  const size_t level = domains.level();
  const Verdict verdict = search.run(patience);
  if (verdict != Verdict::kSolved) domains.pop_to(level);
  return verdict;
}

}  // namespace generalize
