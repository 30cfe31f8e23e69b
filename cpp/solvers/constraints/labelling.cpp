#include "solvers/constraints/labelling.h"

#include <algorithm>

#include "solvers/constraints/pigeonholes.h"
#include "solvers/incumbent.h"
#include "solvers/tree_search.h"

namespace generalize {
namespace {

constexpr uint64_t kFirstPatience = 256;
constexpr uint64_t kThreadsFromPatience = 2048;

struct Decision {
  Choice choice;
  bool taken;

  bool operator==(const Decision& other) const {
    return choice.variable == other.choice.variable && choice.value == other.choice.value &&
           taken == other.taken;
  }
};
using Path = std::vector<Decision>;

bool apply(Domains& domains, Decision decision) {
  domains.push();
  const auto [variable, value] = decision.choice;
  return decision.taken ? domains.assign(variable, value) : domains.remove(variable, value);
}

// A node is a path of decisions. Each thread moves its own domains from one path to the next.
class PathSpace {
 public:
  using Node = Path;

  PathSpace(const Domains& root, Chooser choose, Incumbent<Path>& found, Budget& budget)
      : domains_(root, budget), choose_(std::move(choose)), found_(found), lease_(budget) {}

  Branch branch(Path& parent, Path& child) {
    try {
      if (found_.value() > 0 || !move_to(parent)) return Branch::kExhausted;
    } catch (const LimitReached&) {
      // The parent stays open, and the search ends at its next step.
      return Branch::kClosed;
    }
    const std::optional<Choice> choice = choose_(domains_);
    if (!choice) {
      found_.offer(1, parent);
      return Branch::kExhausted;
    }
    if (parent.size() > longest_) {
      longest_ = parent.size();
      lease_.resize(bytes_for(longest_, longest_ * sizeof(Decision)));
    }
    child = parent;
    child.push_back({*choice, true});
    parent.push_back({*choice, false});
    return Branch::kOpen;
  }
  static int64_t bound(const Path&) { return 1; }

 private:
  bool move_to(const Path& path) {
    const auto fork = std::mismatch(at_.begin(), at_.end(), path.begin(), path.end());
    for (size_t extra = at_.end() - fork.first; extra > 0; --extra) {
      domains_.pop();
      at_.pop_back();
    }
    for (auto next = fork.second; next != path.end(); ++next) {
      if (!apply(domains_, *next)) {
        domains_.pop();
        return false;
      }
      at_.push_back(*next);
    }
    return true;
  }

  Domains domains_;
  Chooser choose_;
  Incumbent<Path>& found_;
  Lease lease_;
  Path at_;
  size_t longest_ = 0;
};

Verdict label_on_threads(Domains& domains, const Chooser& choose, Budget& budget) {
  Incumbent<Path> found(0, {});
  const std::optional<int64_t> unsearched = TreeSearch<PathSpace>({}, budget).run([&](Budget& own) {
    return PathSpace(domains, choose, found, own);
  });
  if (found.value() == 0) {
    if (unsearched) throw LimitReached{budget.cause()};
    return Verdict::kRefuted;
  }
  for (const Decision decision : found.answer()) apply(domains, decision);
  return Verdict::kSolved;
}

// Chooses among the variables of one component.
class TightestFirst {
 public:
  explicit TightestFirst(const std::vector<uint32_t>& variables) : variables_(variables) {}

  std::optional<Choice> operator()(const Domains& domains) {
    // Until the next pop, domains only shrink.
    if (domains.pops() != pops_) first_open_ = 0;
    pops_ = domains.pops();
    while (first_open_ < variables_.size() && domains.size(variables_[first_open_]) == 1)
      ++first_open_;
    if (first_open_ == variables_.size()) return std::nullopt;
    uint32_t best = variables_[first_open_];
    for (size_t i = first_open_; i < std::min(variables_.size(), first_open_ + kWindow); ++i) {
      if (domains.size(variables_[i]) > 1 && domains.is_tighter(variables_[i], best))
        best = variables_[i];
    }
    return Choice{best, domains.lowest(best)};
  }

 private:
  // Keeps a huge component from taking quadratic time.
  static constexpr size_t kWindow = 1024;

  const std::vector<uint32_t>& variables_;
  size_t first_open_ = 0;
  uint64_t pops_ = 0;
};

// Sets of open variables that no constraint connects, smallest first.
std::vector<std::vector<uint32_t>> find_components(const Domains& domains, Budget& budget) {
  const TableNetwork& network = domains.network();
  std::vector<std::vector<uint32_t>> components;
  std::vector<bool> placed(network.variable_count);
  std::vector<bool> followed(network.constraints().size());
  const auto place = [&](uint32_t variable) {
    budget.poll();
    if (placed[variable] || domains.size(variable) == 1) return;
    placed[variable] = true;
    components.back().push_back(variable);
  };
  for (uint32_t seed = 0; seed < network.variable_count; ++seed) {
    if (placed[seed] || domains.size(seed) == 1) continue;
    if (components.empty() || !network.all_different) components.emplace_back();
    size_t next = components.back().size();
    for (place(seed); next < components.back().size(); ++next) {
      for (const auto [index, column] : network.occurrences(components.back()[next])) {
        if (followed[index]) continue;
        followed[index] = true;
        const TableNetwork::Constraint& constraint = network.constraints()[index];
        std::for_each(constraint.scope, constraint.scope + constraint.table->arity, place);
      }
    }
  }
  std::stable_sort(components.begin(), components.end(),
                   [](const auto& a, const auto& b) { return a.size() < b.size(); });
  return components;
}

}  // namespace

Verdict label(Domains& domains, const Chooser& choose, uint64_t patience, Budget& budget) {
  if (budget.threads() > 1 && patience >= kThreadsFromPatience) {
    return label_on_threads(domains, choose, budget);
  }
  const uint64_t failures_before = domains.failures();
  std::vector<Choice> taken;
  while (domains.failures() - failures_before < patience) {
    budget.poll(std::min<size_t>(domains.network().variable_count, 4096));
    const std::optional<Choice> choice = choose(domains);
    if (!choice) return Verdict::kSolved;
    taken.push_back(*choice);
    for (bool holds = apply(domains, {*choice, true}); !holds; taken.pop_back()) {
      if (taken.empty()) return Verdict::kRefuted;
      domains.pop();
      holds = domains.remove(taken.back().variable, taken.back().value);
    }
  }
  for (size_t i = 0; i < taken.size(); ++i) domains.pop();
  return Verdict::kUndecided;
}

// Each restart begins with the variables that have failed most.
bool label_all(Domains& domains, Budget& budget) {
  bool counted = false;
  for (const std::vector<uint32_t>& component : find_components(domains, budget)) {
    Verdict verdict = Verdict::kUndecided;
    for (uint64_t patience = kFirstPatience; verdict == Verdict::kUndecided; patience *= 4) {
      verdict = label(domains, TightestFirst(component), patience, budget);
      if (verdict == Verdict::kUndecided && !std::exchange(counted, true) &&
          has_crowded_clique(domains, budget)) {
        return false;
      }
    }
    if (verdict == Verdict::kRefuted) return false;
  }
  return true;
}

}  // namespace generalize
