// The maximum common subgraph problem on labelled, ordered hypergraphs: map some left vertices
// one-to-one to right ones, so that the left edges that land on right edges weigh the most.
// Vertices stand for variables, edges for literals, and labels for classes of variants.
#pragma once

#include <cstdint>
#include <unordered_set>
#include <vector>

#include "base/budget.h"
#include "base/lists.h"

namespace generalize {

constexpr uint32_t kNone = UINT32_MAX;

struct Incidence {
  uint32_t edge;
  uint32_t position;
};

// The ends of an edge are distinct, edges of one label have as many, and no two edges are equal.
struct Hypergraph {
  uint32_t edge_count() const { return ends.size(); }
  // Fills the last two members from the others.
  void index(uint32_t label_count, Budget& budget);

  uint32_t vertex_count = 0;
  std::vector<uint32_t> labels;
  Lists<uint32_t> ends;
  Lists<uint32_t> edges_of_label;
  Lists<Incidence> incidences;  // of each vertex, sorted by label and then position
};

struct EdgePair {
  uint32_t left;
  uint32_t right;
};

struct SubgraphProblem {
  int64_t weight(uint32_t left_edge) const { return weights[left.labels[left_edge]]; }
  bool is_forbidden(EdgePair pair) const {
    return !forbidden.empty() && forbidden.count((uint64_t{pair.left} << 32) | pair.right) != 0;
  }
  void forbid(EdgePair pair) { forbidden.insert((uint64_t{pair.left} << 32) | pair.right); }

  // The number of pairs of edges with one label.
  size_t pair_count() const;
  // What the labels alone allow.
  int64_t label_bound() const;

  Hypergraph left;
  Hypergraph right;
  std::vector<int64_t> weights;  // of each label: positive, and label_bound() is at most 2^62
  std::unordered_set<uint64_t> forbidden;
};

struct CommonSubgraph {
  std::vector<EdgePair> pairs;
  int64_t weight = 0;
};

// A one-to-one mapping of some left vertices to right ones.
struct Mapping {
  explicit Mapping(const SubgraphProblem& problem)
      : image(problem.left.vertex_count, kNone), source(problem.right.vertex_count, kNone) {}

  bool allows(uint32_t left, uint32_t right) const {
    return image[left] == right || (image[left] == kNone && source[right] == kNone);
  }
  bool allows(const SubgraphProblem& problem, EdgePair pair) const {
    const Span<uint32_t> left = problem.left.ends[pair.left];
    const Span<uint32_t> right = problem.right.ends[pair.right];
    for (size_t k = 0; k < left.size(); ++k) {
      if (!allows(left[k], right[k])) return false;
    }
    return true;
  }
  void link(uint32_t left, uint32_t right) {
    image[left] = right;
    source[right] = left;
  }
  void link(const SubgraphProblem& problem, EdgePair pair) {
    const Span<uint32_t> left = problem.left.ends[pair.left];
    for (size_t k = 0; k < left.size(); ++k) link(left[k], problem.right.ends[pair.right][k]);
  }
  void unlink(uint32_t left) {
    if (image[left] != kNone) source[image[left]] = kNone;
    image[left] = kNone;
  }

  std::vector<uint32_t> image;
  std::vector<uint32_t> source;
};

// Finds an edge by its label and ends.
class EdgeIndex {
 public:
  EdgeIndex(const Hypergraph& graph, Budget& budget);

  // The edge whose ends are `rename[end]` for those of `edge` in `other`, or kNone.
  uint32_t find(const Hypergraph& other, uint32_t edge, const std::vector<uint32_t>& rename) const {
    const Span<uint32_t> ends = other.ends[edge];
    const uint32_t label = other.labels[edge];
    uint64_t hash = label;
    for (const uint32_t end : ends) hash = extend(hash, rename[end]);
    for (size_t at = slot(hash); slots_[at] != kNone; at = (at + 1) & mask_) {
      const uint32_t found = slots_[at];
      if (graph_.labels[found] != label) continue;
      const Span<uint32_t> own = graph_.ends[found];
      size_t k = 0;
      while (k < ends.size() && own[k] == rename[ends[k]]) ++k;
      if (k == ends.size()) return found;
    }
    return kNone;
  }

 private:
  static uint64_t extend(uint64_t hash, uint32_t end) {
    return (hash + 1) * 0x9E3779B97F4A7C15ULL + end;
  }
  size_t slot(uint64_t hash) const { return ((hash * 0xD6E8FEB86659FD93ULL) >> 32) & mask_; }

  const Hypergraph& graph_;
  size_t mask_ = 0;
  std::vector<uint32_t> slots_;
};

}  // namespace generalize
