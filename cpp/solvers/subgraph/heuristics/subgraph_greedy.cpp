// Each left edge is placed once: it is matched with the best partner that the mapping still allows,
// or with none. The frontier holds the edges that have a mapped end. Those with the fewest unmapped
// ends go first, since they commit the mapping least. When the frontier is empty, a seed, which is
// an edge with no mapped end, starts a new component.
//
// The best partner is the one whose unmapped ends look most like those of the edge. On large graphs
// that is judged by colour refinement too, which alone usually maps a graph onto a renamed copy of
// itself. A right edge with the same colour as a left edge is its lookalike.
#include "solvers/subgraph/heuristics/subgraph_greedy.h"

#include <algorithm>
#include <array>
#include <queue>
#include <tuple>

#include "base/containers/polled.h"
#include "base/techniques.h"
#include "solvers/symmetry/refinement.h"

namespace generalize {
namespace {

constexpr size_t kDepths = 4;
// On fewer edges, the searches that follow find a copy sooner than colours are computed.
constexpr uint32_t kLeastEdgesColoured = 128;
constexpr size_t kPartnersTried = 32;
constexpr uint32_t kNoise = 32;

// Colour refinement on both graphs as one, so that colours can be compared between them. The
// refined graph has a point for each vertex and for each edge. Two vertices have the same colour at
// depth d if their surroundings agree for d + 1 edges.
class Colours {
 public:
  Colours(const SubgraphProblem& problem, Budget& budget)
      : first_vertex_{0, problem.left.vertex_count},
        by_depth_(budget),
        edge_colours_{Array<uint32_t>(budget), Array<uint32_t>(budget)} {
    ColouredGraph both(budget);
    vertices_ = problem.left.vertex_count + problem.right.vertex_count;
    polled_loop(vertices_, budget, [&](size_t) { both.add_vertex(kNone); });
    add_edges(problem, 0, both);
    add_edges(problem, 1, both);
    both.close();
    Refinement refinement(both, budget);
    // It takes two rounds to get from a vertex through an edge to the next vertex.
    for (size_t depth = 0; depth < kDepths; ++depth) {
      refinement.round();
      for (uint32_t vertex = 0; vertex < vertices_; ++vertex)
        by_depth_.push_back(refinement.cell_of(vertex));
      refinement.round();
    }
    for (Array<uint32_t>& colours : edge_colours_) {
      for (uint32_t& point : colours) point = refinement.cell_of(point);
    }
    count_ = refinement.cell_count();
  }

  uint32_t count() const { return count_; }
  uint32_t of_edge(size_t side, uint32_t edge) const { return edge_colours_[side][edge]; }
  // At how many depths a left and a right vertex have the same colour.
  size_t depths_alike(uint32_t left, uint32_t right) const {
    size_t depth = 0;
    while (depth < kDepths && by_depth_[depth * vertices_ + left] ==
                                  by_depth_[depth * vertices_ + first_vertex_[1] + right])
      ++depth;
    return depth;
  }

 private:
  void add_edges(const SubgraphProblem& problem, size_t side, ColouredGraph& both) {
    const Hypergraph& graph = side == 0 ? problem.left : problem.right;
    for (uint32_t edge = 0; edge < graph.edge_count(); ++edge) {
      if (graph.is_first_form(edge)) {
        const uint32_t point = both.add_vertex(graph.labels[edge]);
        for (size_t k = 0; k < graph.ends[edge].size(); ++k)
          both.add_arc(point, problem.roles[graph.labels[edge]][k],
                       first_vertex_[side] + graph.ends[edge][k]);
      }
      edge_colours_[side].push_back(both.size() - 1);
    }
  }

  std::array<uint32_t, 2> first_vertex_;
  uint32_t vertices_ = 0;
  uint32_t count_ = 0;
  Array<uint32_t> by_depth_;
  // For each side and edge. Until refinement has run, it holds the point of the edge instead.
  std::array<Unleased<uint32_t>, 2> edge_colours_;
};

class GreedyMapper {
 public:
  GreedyMapper(const SubgraphProblem& problem, Budget& budget, Random* random)
      : problem_(problem),
        left_(problem.left),
        right_(problem.right),
        budget_(budget),
        random_(random),
        mapping_(problem),
        unmapped_ends_(left_.edge_count()),
        next_free_(problem.weights.size()),
        next_unused_(right_.vertex_count) {
    if (random == nullptr &&
        budget.uses(Technique::kGreedyColours, left_.edge_count() >= kLeastEdgesColoured)) {
      colours_.emplace(problem, budget);
      lookalikes_ = Lists<uint32_t>::gather(colours_->count(), budget, [&](auto&& add) {
        polled_loop(right_.edge_count(), budget,
                    [&](uint32_t edge) { add(colours_->of_edge(1, edge), edge); });
      });
      next_lookalike_.resize(colours_->count());
    }
    for (uint32_t edge = 0; edge < left_.edge_count(); ++edge)
      unmapped_ends_[edge] = left_.ends[edge].size();
  }

  CommonSubgraph run() {
    // Seeds with few lookalikes are the safest, and those with none come last.
    Queue seeds;
    for (uint32_t edge = 0; edge < left_.edge_count(); ++edge) {
      budget_.poll(64);
      const size_t lookalikes = colours_ ? lookalikes_[colours_->of_edge(0, edge)].size() : 0;
      seeds.push(
          {lookalikes == 0 ? kNone : static_cast<uint32_t>(lookalikes), -priority(edge), edge});
    }
    while (!(frontier_.empty() && seeds.empty()) && budget_.step(128)) {
      Queue& queue = frontier_.empty() ? seeds : frontier_;
      const uint32_t edge = std::get<2>(queue.top());
      queue.pop();
      if (unmapped_ends_[edge] != kNone) place(edge);
    }
    return std::move(result_);
  }

 private:
  // The lowest goes first. It has the number of unmapped ends (for a seed, of lookalikes), minus
  // the priority, and the edge.
  using Entry = std::tuple<uint32_t, int64_t, uint32_t>;
  using Queue = std::priority_queue<Entry, Unleased<Entry>, std::greater<>>;

  int64_t noise() const { return random_ != nullptr ? random_->below(kNoise) : 0; }

  // Heavy edges at busy vertices go first, while they still have a choice of partners.
  int64_t priority(uint32_t edge) const {
    constexpr int64_t kHeavy = int64_t{1} << 30;
    constexpr size_t kEndsCounted = 8;
    int64_t degrees = 0;
    const Span<uint32_t> ends = left_.ends[edge];
    for (size_t k = 0; k < std::min(ends.size(), kEndsCounted); ++k)
      degrees += static_cast<int64_t>(left_.incidences[ends[k]].size());
    return std::min(problem_.weight(edge), kHeavy) * (degrees + noise());
  }

  // How promising it is to link these two vertices. The scores are tuned, and any would give a
  // valid answer.
  int64_t likeness(uint32_t left, uint32_t right) {
    int64_t score = colours_ ? 8 * static_cast<int64_t>(colours_->depths_alike(left, right)) : 0;
    // Each unplaced edge that finds its label and position at the other vertex scores, and most if
    // the link alone matches it. A right vertex with edges to spare loses a little, since a busier
    // vertex could use it better.
    const Span<Incidence> own = left_.incidences[left];
    const Span<Incidence> other = right_.incidences[right];
    constexpr size_t kMostCompared = 32;
    size_t i = 0;
    size_t j = 0;
    while (i < own.size() && j < other.size() && i + j < kMostCompared) {
      const auto a = std::pair(left_.labels[own[i].edge], own[i].position);
      const auto b = std::pair(right_.labels[other[j].edge], other[j].position);
      if (a == b && unmapped_ends_[own[i].edge] != kNone)
        score += unmapped_ends_[own[i].edge] == 1 && left_.ends[own[i].edge].size() == 1 ? 12 : 4;
      i += a <= b ? 1 : 0;
      j += b <= a ? 1 : 0;
    }
    return score - static_cast<int64_t>(other.size() > own.size()
                                            ? std::min<size_t>(other.size() - own.size(), 3)
                                            : 0);
  }

  // Keeps the partner if it is the best so far. Gives false if the pair can't be matched.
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

  // Considers at most `most` possible partners for a seed. A partner with a mapped end is of no use
  // to any later seed either, so `first` moves past those for good.
  void consider_seeds(uint32_t edge, Span<uint32_t> partners, uint32_t& first, size_t most) {
    while (first < partners.size() && mapped_ends(partners[first]) > 0) ++first;
    for (size_t k = first, tried = 0; k < partners.size() && tried < most; ++k)
      tried += consider({edge, partners[k]}) ? 1 : 0;
  }

  void consider_seeds(uint32_t edge) {
    const uint32_t label = left_.labels[edge];
    if (colours_) {
      const uint32_t colour = colours_->of_edge(0, edge);
      consider_seeds(edge, lookalikes_[colour], next_lookalike_[colour],
                     problem_.form_counts[label]);
      budget_.count(Technique::kGreedyColours, best_partner_ != kNone ? 1 : 0);
    }
    if (best_partner_ == kNone)
      consider_seeds(edge, right_.edges_of_label[label], next_free_[label], kPartnersTried);
  }

  // A partner must have the images of all mapped ends, so it is enough to look at the image with
  // the fewest edges.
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
    while (first < around.size() && is_used_[right_.first_forms[around[first].edge]]) ++first;
    for (size_t k = first, tried = 0; k < around.size() && tried < kPartnersTried; ++k) {
      tried += consider({edge, around[k].edge}) ? 1 : 0;
    }
  }

  void place(uint32_t edge) {
    best_partner_ = kNone;
    const Span<uint32_t> ends = left_.ends[edge];
    if (unmapped_ends_[edge] == ends.size()) {
      consider_seeds(edge);
    } else {
      consider_neighbours(edge);
    }
    unmapped_ends_[edge] = kNone;
    if (best_partner_ == kNone) return;
    result_.pairs.push_back({edge, best_partner_});
    result_.weight += problem_.weight(edge);
    is_used_[right_.first_forms[best_partner_]] = true;
    for (size_t k = 0; k < ends.size(); ++k) {
      if (mapping_.image[ends[k]] != kNone) continue;
      mapping_.link(ends[k], right_.ends[best_partner_][k]);
      for (const Incidence at : left_.incidences[ends[k]]) {
        budget_.poll(64);
        if (unmapped_ends_[at.edge] != kNone)
          frontier_.push({--unmapped_ends_[at.edge], -priority(at.edge), at.edge});
      }
    }
  }

  const SubgraphProblem& problem_;
  const Hypergraph& left_;
  const Hypergraph& right_;
  Budget& budget_;
  Random* random_;
  std::optional<Colours> colours_;
  Lists<uint32_t> lookalikes_;  // the right edges of each colour
  Array<uint32_t> next_lookalike_{budget_};
  Mapping mapping_;
  Unleased<uint32_t> unmapped_ends_;  // how many each left edge has, or kNone once it is placed
  // For each label, its first right edge that may have no end mapped.
  Unleased<uint32_t> next_free_;
  // For each right vertex, its first incidence that may be unused.
  Unleased<uint32_t> next_unused_;
  Unleased<bool> is_used_ = Unleased<bool>(right_.edge_count());
  Queue frontier_;
  uint32_t best_partner_ = kNone;
  int64_t best_score_ = 0;
  CommonSubgraph result_;
};

}  // namespace

CommonSubgraph grow_common_subgraph(const SubgraphProblem& problem, Budget& budget,
                                    Random* random) {
  return GreedyMapper(problem, budget, random).run();
}

}  // namespace generalize
