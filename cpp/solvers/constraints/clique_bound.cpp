// Variables that must differ pairwise need as many values: the pigeonhole principle. Cliques of
// such variables are grown greedily, and each is counted against its values. For the largest, the
// clique solver then looks for values that are pairwise allowed, with its bound by colouring.
#include "solvers/constraints/clique_bound.h"

#include <algorithm>

#include "base/containers/polled.h"
#include "solvers/clique/clique.h"
#include "solvers/incumbent.h"

namespace generalize {
namespace {

// Keeps growing the cliques linear.
constexpr size_t kVisitsPerEdge = 64;
// Backtracking does as well on smaller cliques, and on values whose matrix is mostly empty.
constexpr size_t kSmallestSearched = 5;
constexpr size_t kMostWordsPerEdge = 4;

}  // namespace

struct CliqueBound::Search {
  Search(const BitGraph& graph, int64_t size, Budget& budget)
      : found(size - 1, Unleased<uint32_t>()),
        goal{[this, size] { return found.value() < size ? size - 1 : INT64_MAX; },
             [this](int64_t weight, const Array<uint32_t>& names) { found.offer(weight, names); }},
        tree(CliqueSpace(goal, budget).root(graph), budget) {}

  Incumbent<Array<uint32_t>> found;
  CliqueGoal goal;
  TreeSearch<CliqueSpace> tree;
};

CliqueBound::CliqueBound(const DifferenceGraphs& graphs, const Domains& domains, Budget& budget)
    : budget_(budget), placement_(budget) {
  find_cliques(graphs.variables, domains);
  if (!is_crowded_ && placement_.size() >= kSmallestSearched)
    prepare_search(graphs.values, domains);
}

CliqueBound::~CliqueBound() = default;

void CliqueBound::find_cliques(const Lists<uint32_t>& rivals, const Domains& domains) {
  const auto most_rivals = [&](uint32_t variable) {
    return std::pair(SIZE_MAX - rivals[variable].size(), variable);
  };
  Array<uint32_t> seeds = all_variables(domains.network(), budget_);
  polled_sort(seeds, budget_, most_rivals);
  Array<uint32_t> members_met(budget_, seeds.size());
  Array<uint32_t> candidates(budget_);
  Array<Binding> members(budget_);
  Array<bits::Word> values(budget_);
  size_t visits = 0;
  for (const uint32_t seed : seeds) {
    if (is_crowded_ || visits > kVisitsPerEdge * rivals.item_count()) return;
    candidates.assign(1, seed);
    for (const uint32_t rival : rivals[seed]) candidates.push_back(rival);
    // Those with the fewest values are the likeliest to be crowded, if any have few enough.
    polled_sort(candidates, budget_, [&](uint32_t variable) {
      return std::tuple(variable != seed, domains.size(variable) > rivals[variable].size(),
                        most_rivals(variable));
    });
    for (const uint32_t candidate : candidates) members_met[candidate] = 0;
    values.assign(domains.network().words(), 0);
    members.clear();
    for (const uint32_t candidate : candidates) {
      if (members_met[candidate] != members.size() || domains.size(candidate) == 1) continue;
      budget_.poll(2 * (rivals[candidate].size() + values.size()));
      visits += rivals[candidate].size() + values.size() / 8;
      members.push_back({candidate, kNobody});
      for (const uint32_t rival : rivals[candidate]) ++members_met[rival];
      for (size_t i = 0; i < values.size(); ++i) values[i] |= domains.values(candidate)[i];
      is_crowded_ = is_crowded_ || bits::count(values.data(), values.size()) < members.size();
    }
    if (members.size() > placement_.size()) std::swap(members, placement_);
  }
}

void CliqueBound::prepare_search(const Lists<uint32_t>& neighbours, const Domains& domains) {
  Array<uint32_t> vertex_of(budget_, neighbours.size(), kNobody);
  Unleased<uint32_t> names;
  size_t edges = 0;
  for (const Binding member : placement_) {
    budget_.poll(domains.size(member.variable));
    bits::for_each(domains.values(member.variable), domains.network().words(), [&](uint32_t value) {
      if (vertex_of[value] != kNobody) return;
      vertex_of[value] = static_cast<uint32_t>(names.size());
      names.push_back(value);
      edges += neighbours[value].size();
    });
  }
  const size_t count = names.size();
  if (count > BitGraph::kMaxSize || count * bits::words_for(count) > kMostWordsPerEdge * edges)
    return;
  BitGraph graph(count, budget_);
  for (const uint32_t value : names) {
    budget_.poll(neighbours[value].size());
    for (const uint32_t other : neighbours[value]) {
      if (vertex_of[other] != kNobody) bits::set(graph.row(vertex_of[value]), vertex_of[other]);
    }
  }
  graph.names = std::move(names);
  search_ = std::make_unique<Search>(graph, placement_.size(), budget_);
}

Verdict CliqueBound::run(Work turn) {
  if (is_crowded_) return Verdict::kRefuted;
  if (!search_) return Verdict::kUndecided;
  const bool is_exhausted =
      !search_->tree.take_turn([&](Budget& own) { return CliqueSpace(search_->goal, own); }, turn);
  const Array<uint32_t>& values = search_->found.answer();
  if (values.empty()) return is_exhausted ? Verdict::kRefuted : Verdict::kUndecided;
  for (size_t i = 0; i < placement_.size(); ++i) placement_[i].value = values[i];
  search_.reset();
  return Verdict::kSolved;
}

}  // namespace generalize
