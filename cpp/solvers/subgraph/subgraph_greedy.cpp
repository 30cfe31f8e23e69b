// Edges with the fewest unmapped ends go first, since they cost the least. Among its possible
// partners an edge takes the one whose new vertices look most like its own, judged by colour
// refinement: that alone usually maps a graph onto a renamed copy of itself.
#include "solvers/subgraph/subgraph_greedy.h"

#include <algorithm>
#include <array>

#include <queue>
#include <tuple>
#include <unordered_map>

#include "base/random.h"

namespace generalize {
namespace {

constexpr size_t kRounds = 4;
constexpr size_t kPartnersTried = 32;
constexpr uint32_t kNoise = 32;

uint64_t scramble(uint64_t a, uint64_t b) { return Random(a * 0x100000001B3ULL + b).next(); }

// Two vertices have one colour in round r when their surroundings agree r + 1 edges deep.
struct Colours {
  Colours(const Hypergraph& graph, Budget& budget)
      : of_vertex(graph.vertex_count), of_edge(graph.edge_count()) {
    std::copy(graph.labels.begin(), graph.labels.end(), of_edge.begin());
    for (size_t round = 0; round < kRounds; ++round) {
      for (uint32_t vertex = 0; vertex < graph.vertex_count; ++vertex) {
        budget.poll(8 * graph.incidences[vertex].size());
        for (const Incidence at : graph.incidences[vertex]) {
          of_vertex[vertex][round] +=
              static_cast<uint32_t>(scramble(of_edge[at.edge], at.position));
        }
      }
      for (uint32_t edge = 0; edge < graph.edge_count(); ++edge) {
        budget.poll(8 * graph.ends[edge].size());
        for (const uint32_t end : graph.ends[edge])
          of_edge[edge] = scramble(of_edge[edge], of_vertex[end][round]);
      }
    }
  }

  std::vector<std::array<uint32_t, kRounds>> of_vertex;
  std::vector<uint64_t> of_edge;
};

class Grower {
 public:
  Grower(const SubgraphProblem& problem, Budget& budget, Random* random)
      : problem_(problem),
        left_(problem.left),
        right_(problem.right),
        budget_(budget),
        random_(random),
        left_colours_(left_, budget),
        right_colours_(right_, budget),
        mapping_(problem),
        unmapped_(left_.edge_count()),
        next_free_(problem.weights.size()),
        next_unused_(right_.vertex_count) {
    for (uint32_t edge = right_.edge_count(); edge-- > 0;) {
      budget.poll(64);
      lookalikes_[right_colours_.of_edge[edge]].push_back(edge);
    }
    for (uint32_t edge = 0; edge < left_.edge_count(); ++edge)
      unmapped_[edge] = left_.ends[edge].size();
  }

  CommonSubgraph run() {
    // Seeds with few lookalikes are the safest, and those with none come last.
    Queue seeds;
    for (uint32_t edge = 0; edge < left_.edge_count(); ++edge) {
      budget_.poll(64);
      const auto found = lookalikes_.find(left_colours_.of_edge[edge]);
      seeds.push({found == lookalikes_.end() || random_ != nullptr
                      ? kNone
                      : static_cast<uint32_t>(found->second.size()),
                  -promise(edge), edge});
    }
    while (!(frontier_.empty() && seeds.empty()) && budget_.step(128)) {
      Queue& queue = frontier_.empty() ? seeds : frontier_;
      const uint32_t edge = std::get<2>(queue.top());
      queue.pop();
      if (unmapped_[edge] != kNone) place(edge);
    }
    return std::move(result_);
  }

 private:
  using Entry = std::tuple<uint32_t, int64_t, uint32_t>;
  using Queue = std::priority_queue<Entry, std::vector<Entry>, std::greater<>>;

  int64_t noise() const { return random_ != nullptr ? random_->below(kNoise) : 0; }

  int64_t promise(uint32_t edge) const {
    constexpr int64_t kHeavy = int64_t{1} << 30;
    constexpr size_t kEndsCounted = 8;
    int64_t degrees = 0;
    const Span<uint32_t> ends = left_.ends[edge];
    for (size_t k = 0; k < std::min(ends.size(), kEndsCounted); ++k)
      degrees += static_cast<int64_t>(left_.incidences[ends[k]].size());
    return std::min(problem_.weight(edge), kHeavy) * (degrees + noise());
  }

  int64_t likeness(uint32_t left, uint32_t right) {
    int64_t score = 0;
    for (size_t round = 0; round < kRounds; ++round) {
      score +=
          left_colours_.of_vertex[left][round] == right_colours_.of_vertex[right][round] ? 8 : 0;
    }
    // Edges that could meet here count, and most of all those that the link would complete.
    const Span<Incidence> own = left_.incidences[left];
    const Span<Incidence> other = right_.incidences[right];
    constexpr size_t kMostCompared = 32;
    size_t i = 0;
    size_t j = 0;
    while (i < own.size() && j < other.size() && i + j < kMostCompared) {
      const auto a = std::pair(left_.labels[own[i].edge], own[i].position);
      const auto b = std::pair(right_.labels[other[j].edge], other[j].position);
      if (a == b && unmapped_[own[i].edge] != kNone)
        score += unmapped_[own[i].edge] == 1 && left_.ends[own[i].edge].size() == 1 ? 12 : 4;
      i += a <= b ? 1 : 0;
      j += b <= a ? 1 : 0;
    }
    return score - static_cast<int64_t>(other.size() > own.size()
                                            ? std::min<size_t>(other.size() - own.size(), 3)
                                            : 0);
  }

  // False if the pair is impossible.
  bool consider(EdgePair pair) {
    const Span<uint32_t> ends = left_.ends[pair.left];
    budget_.poll(32 * ends.size());
    if (right_.labels[pair.right] != left_.labels[pair.left] || !mapping_.allows(problem_, pair) ||
        problem_.is_forbidden(pair)) {
      return false;
    }
    int64_t score = noise();
    for (size_t k = 0; k < ends.size(); ++k) {
      if (mapping_.image[ends[k]] == kNone) score += likeness(ends[k], right_.ends[pair.right][k]);
    }
    if (best_partner_ == kNone || score > best_score_) {
      best_partner_ = pair.right;
      best_score_ = score;
    }
    return true;
  }

  size_t mapped_ends(uint32_t right_edge) const {
    const Span<uint32_t> ends = right_.ends[right_edge];
    return std::count_if(ends.begin(), ends.end(),
                         [&](uint32_t end) { return mapping_.source[end] != kNone; });
  }

  void consider_seeds(uint32_t edge) {
    if (const auto found = lookalikes_.find(left_colours_.of_edge[edge]);
        found != lookalikes_.end()) {
      std::vector<uint32_t>& partners = found->second;
      while (!partners.empty() && mapped_ends(partners.back()) > 0) partners.pop_back();
      if (!partners.empty() && consider({edge, partners.back()})) return;
    }
    const Span<uint32_t> partners = right_.edges_of_label[left_.labels[edge]];
    uint32_t& first = next_free_[left_.labels[edge]];
    while (first < partners.size() && mapped_ends(partners[first]) > 0) ++first;
    for (size_t k = first, tried = 0; k < partners.size() && tried < kPartnersTried; ++k) {
      tried += consider({edge, partners[k]}) ? 1 : 0;
    }
  }

  void consider_neighbours(uint32_t edge) {
    uint32_t anchor = kNone;
    for (const uint32_t end : left_.ends[edge]) {
      const uint32_t image = mapping_.image[end];
      if (image == kNone) continue;
      if (anchor == kNone || right_.incidences[image].size() < right_.incidences[anchor].size())
        anchor = image;
    }
    const Span<Incidence> around = right_.incidences[anchor];
    // Skipping the used edges keeps a vertex of huge degree linear.
    uint32_t& first = next_unused_[anchor];
    while (first < around.size() && is_used_[around[first].edge]) ++first;
    for (size_t k = first, tried = 0; k < around.size() && tried < kPartnersTried; ++k) {
      tried += consider({edge, around[k].edge}) ? 1 : 0;
    }
  }

  void place(uint32_t edge) {
    best_partner_ = kNone;
    const Span<uint32_t> ends = left_.ends[edge];
    if (unmapped_[edge] == ends.size()) {
      consider_seeds(edge);
    } else {
      consider_neighbours(edge);
    }
    unmapped_[edge] = kNone;
    if (best_partner_ == kNone) return;
    result_.pairs.push_back({edge, best_partner_});
    result_.weight += problem_.weight(edge);
    is_used_[best_partner_] = true;
    for (size_t k = 0; k < ends.size(); ++k) {
      if (mapping_.image[ends[k]] != kNone) continue;
      mapping_.link(ends[k], right_.ends[best_partner_][k]);
      for (const Incidence at : left_.incidences[ends[k]]) {
        budget_.poll(64);
        if (unmapped_[at.edge] != kNone)
          frontier_.push({--unmapped_[at.edge], -promise(at.edge), at.edge});
      }
    }
  }

  const SubgraphProblem& problem_;
  const Hypergraph& left_;
  const Hypergraph& right_;
  Budget& budget_;
  Random* random_;
  Colours left_colours_;
  Colours right_colours_;
  std::unordered_map<uint64_t, std::vector<uint32_t>> lookalikes_;
  Mapping mapping_;
  std::vector<uint32_t> unmapped_;  // ends of each left edge; kNone once it has had its turn
  // For each label, its first right edge that may have no end mapped.
  std::vector<uint32_t> next_free_;
  // For each right vertex, its first incidence that may be unused.
  std::vector<uint32_t> next_unused_;
  std::vector<bool> is_used_ = std::vector<bool>(right_.edge_count());
  Queue frontier_;
  uint32_t best_partner_ = kNone;
  int64_t best_score_ = 0;
  CommonSubgraph result_;
};

}  // namespace

CommonSubgraph grow_common_subgraph(const SubgraphProblem& problem, Budget& budget,
                                    Random* random) {
  return Grower(problem, budget, random).run();
}

}  // namespace generalize
