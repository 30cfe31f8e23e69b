// The common subgraph problem and its answers. ../common_subgraph.h defines the words. In the pack,
// a vertex stands for a variable, an edge for a literal, and a label for a class of literals that
// are variants of each other.
//
// The ends of an edge are ordered. An edge that is undirected, wholly or in part, can be written in
// several orders of its ends, which are its forms. The right graph lists every form as an edge of
// its own, and the left graph lists only one. A mapping then sends a left edge to at most one form,
// and never sends two left edges to forms of one edge, since the two would be equal. So only code
// that counts edges has to know of forms.
#pragma once

#include <cstdint>

#include "base/containers/array.h"
#include "base/containers/flat_map.h"
#include "base/containers/lists.h"

namespace generalize {

constexpr uint32_t kNone = UINT32_MAX;

// A place where a vertex occurs: it is the end of `edge` at `position`.
struct Incidence {
  uint32_t edge;
  uint32_t position;
};

// The ends of an edge are distinct, all edges of one label have the same number of ends, and no two
// edges are equal.
struct Hypergraph {
  explicit Hypergraph(Budget& budget) : labels(budget), first_forms(budget), ends(budget) {}

  uint32_t edge_count() const { return ends.size(); }
  bool is_first_form(uint32_t edge) const { return first_forms[edge] == edge; }
  void reserve(size_t edges) {
    labels.reserve(edges);
    first_forms.reserve(edges);
  }
  // Makes an edge of the vertices given to ends.add() since the last call. The forms of one edge
  // must be added one after another.
  void close_edge(uint32_t label, bool is_further_form = false) {
    labels.push_back(label);
    first_forms.push_back(is_further_form ? first_forms.back() : edge_count());
    ends.close();
  }

  uint32_t vertex_count = 0;
  // These three have an entry for each edge.
  Array<uint32_t> labels;
  Array<uint32_t> first_forms;  // the first of the edges that are forms of the same one
  Lists<uint32_t> ends;

  // SubgraphProblem::index() fills these two.
  Lists<uint32_t> edges_of_label;
  Lists<Incidence> incidences;  // of each vertex, sorted by label and then position
};

struct EdgePair {
  uint32_t left;
  uint32_t right;
};

// Each label occurs in both graphs. All edges of one label have the same forms: the orders that one
// group of permutations gives.
struct SubgraphProblem {
  explicit SubgraphProblem(Budget& budget)
      : left(budget),
        right(budget),
        weights(budget),
        forbidden_pairs(budget),
        form_counts(budget),
        roles(budget),
        forbidden_(budget) {}

  // Call it once, when the graphs and the weights are complete.
  void index(Budget& budget);

  uint32_t label_count() const { return static_cast<uint32_t>(weights.size()); }
  int64_t weight(uint32_t left_edge) const { return weights[left.labels[left_edge]]; }
  bool is_forbidden(EdgePair pair) const {
    return !forbidden_pairs.empty() &&
           forbidden_.contains(pair_key(pair.left, right.first_forms[pair.right]));
  }
  // No answer may hold this pair, in any form of its right edge.
  void forbid(EdgePair pair) {
    forbidden_pairs.push_back({pair.left, right.first_forms[pair.right]});
    forbidden_[pair_key(pair.left, right.first_forms[pair.right])] = true;
  }

  // How many pairs there are. Each form of a right edge counts.
  uint64_t pair_count() const;
  // An answer has at most this many pairs of the label: its number of edges in the graph that has
  // fewer.
  uint32_t most_pairs(uint32_t label) const;
  // The weakest bound, which takes most_pairs() of every label.
  int64_t label_bound() const;

  Hypergraph left;
  Hypergraph right;
  Array<int64_t> weights;  // of each label: positive, and label_bound() is at most 2^62
  Array<EdgePair> forbidden_pairs;

  Array<uint32_t> form_counts;  // of each label
  // The role of each position of each label. Two positions have the same role if some form
  // exchanges them, so a vertex can only be matched in the role that it has. Roles are numbers
  // below roles.item_count(), and no two labels share one.
  Lists<uint32_t> roles;

 private:
  FlatMap<bool> forbidden_;
};

// An answer: pairs that one mapping matches, and their total weight.
struct CommonSubgraph {
  Unleased<EdgePair> pairs;
  int64_t weight = 0;
};

// A one-to-one mapping of some left vertices to right ones.
struct Mapping {
  explicit Mapping(const SubgraphProblem& problem)
      : image(problem.left.vertex_count, kNone), source(problem.right.vertex_count, kNone) {}
  Mapping(const SubgraphProblem& problem, const CommonSubgraph& subgraph) : Mapping(problem) {
    for (const EdgePair pair : subgraph.pairs) link(problem, pair);
  }

  // Whether the link is there already, or can be added.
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

  Unleased<uint32_t> image;   // of each left vertex, or kNone
  Unleased<uint32_t> source;  // the inverse: of each right vertex, or kNone
};

// A hash table that finds an edge by its label and ends.
class EdgeIndex {
 public:
  EdgeIndex(const Hypergraph& graph, Budget& budget);

  // The edge with the ends end_at(0), end_at(1)..., or kNone.
  template <class EndAt>
  uint32_t find(uint32_t label, size_t arity, const EndAt& end_at) const {
    uint64_t hash = label;
    for (size_t k = 0; k < arity; ++k) hash = extend(hash, end_at(k));
    for (size_t at = slot(hash); slots_[at] != kNone; at = (at + 1) & mask_) {
      const uint32_t found = slots_[at];
      if (graph_.labels[found] != label) continue;
      const Span<uint32_t> own = graph_.ends[found];
      size_t k = 0;
      while (k < arity && own[k] == end_at(k)) ++k;
      if (k == arity) return found;
    }
    return kNone;
  }
  // The edge that `edge` of the graph `other` becomes when each end v is replaced by rename[v], or
  // kNone.
  uint32_t find(const Hypergraph& other, uint32_t edge, const Array<uint32_t>& rename) const {
    const Span<uint32_t> ends = other.ends[edge];
    return find(other.labels[edge], ends.size(), [&](size_t k) { return rename[ends[k]]; });
  }

 private:
  static uint64_t extend(uint64_t hash, uint32_t end) {
    return (hash + 1) * 0x9E3779B97F4A7C15ULL + end;
  }
  size_t slot(uint64_t hash) const { return ((hash * 0xD6E8FEB86659FD93ULL) >> 32) & mask_; }

  const Hypergraph& graph_;
  size_t mask_ = 0;
  Array<uint32_t> slots_;
};

// All the pairs that a mapping matches, except the forbidden ones. `image` is as in Mapping.
CommonSubgraph subgraph_under(const SubgraphProblem& problem, const Array<uint32_t>& image,
                              Budget& budget);

}  // namespace generalize
