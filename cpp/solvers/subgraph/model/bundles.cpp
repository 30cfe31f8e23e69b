// A rule says that each edge of label A, in both graphs, has a companion of label B on the same
// ends, in a fixed order. If A and B are also equally many, then each B is the companion of an A. A
// mapping that matches one of the two then matches the other, so one edge can carry both weights.
// The rules from a label to itself are a group of permutations, and become the forms of its edges.
// In the terms of preprocessing, this is the merging of equivalent literals.
#include "solvers/subgraph/model/bundles.h"

#include <algorithm>
#include <array>

namespace generalize {
namespace {

// Wider edges are left alone: finding their rules takes time quadratic in the ends.
constexpr size_t kMostEndsBundled = 16;

class Bundler {
 public:
  Bundler(const SubgraphProblem& problem, Budget& budget)
      : problem_(problem),
        budget_(budget),
        is_fixed_(budget, problem.label_count()),
        shares_(budget, problem.label_count()),
        orders_(budget),
        first_order_(budget) {}

  std::optional<SubgraphProblem> run() {
    for (uint32_t label = 0; label < problem_.label_count(); ++label) {
      shares_[label] = problem_.weights[label];
      is_fixed_[label] =
          problem_.form_counts[label] > 1 || problem_.roles[label].size() > kMostEndsBundled;
    }
    for (const EdgePair pair : problem_.forbidden_pairs)
      is_fixed_[problem_.left.labels[pair.left]] = 1;
    for (uint32_t label = 0; label < problem_.label_count(); ++label) {
      first_order_.push_back(orders_.size());
      if (is_fixed_[label] == 0 && shares_[label] != 0) find_rules(label);
    }
    first_order_.push_back(orders_.size());
    if (!has_rule_) return std::nullopt;
    return merged();
  }

 private:
  // Any rule shows at the label's first edge.
  void find_rules(uint32_t label) {
    const Hypergraph& left = problem_.left;
    const uint32_t edge = left.edges_of_label[label][0];
    const Span<uint32_t> ends = left.ends[edge];
    Array<uint32_t> order;
    for (const Incidence at : left.incidences[ends[0]]) {
      const uint32_t other = left.labels[at.edge];
      budget_.poll(ends.size() * ends.size());
      if (at.edge == edge || left.ends[at.edge].size() != ends.size() || other < label) continue;
      order.clear();
      for (const uint32_t end : left.ends[at.edge])
        order.push_back(std::find(ends.begin(), ends.end(), end) - ends.begin());
      if (is_fixed_[other] != 0 || std::count(order.begin(), order.end(), ends.size()) != 0 ||
          !holds(0, label, other, order) || !holds(1, label, other, order)) {
        continue;
      }
      has_rule_ = true;
      shares_[label] += problem_.weights[other];
      if (other != label) {
        shares_[other] = 0;
        continue;
      }
      for (const uint32_t position : order) orders_.add(position);
      orders_.close();
    }
  }

  const Hypergraph& graph(size_t side) const { return side == 0 ? problem_.left : problem_.right; }

  bool holds(size_t side, uint32_t label, uint32_t other, Span<uint32_t> order) {
    const Span<uint32_t> edges = graph(side).edges_of_label[label];
    return edges.size() == graph(side).edges_of_label[other].size() &&
           std::all_of(edges.begin(), edges.end(),
                       [&](uint32_t edge) { return companion(side, edge, other, order) != kNone; });
  }

  uint32_t companion(size_t side, uint32_t edge, uint32_t label, Span<uint32_t> order) {
    if (!indexes_[side]) indexes_[side].emplace(graph(side), budget_);
    const Span<uint32_t> ends = graph(side).ends[edge];
    budget_.poll(8 * ends.size());
    return indexes_[side]->find(label, ends.size(), [&](size_t k) { return ends[order[k]]; });
  }

  SubgraphProblem merged() {
    SubgraphProblem result(budget_);
    Array<uint32_t> new_labels(budget_);
    for (const int64_t share : shares_) {
      new_labels.push_back(result.label_count());
      if (share != 0) result.weights.push_back(share);
    }
    const Array<uint32_t> left = copy_edges(0, new_labels, result.left);
    const Array<uint32_t> right = copy_edges(1, new_labels, result.right);
    for (const EdgePair pair : problem_.forbidden_pairs)
      result.forbid({left[pair.left], right[pair.right]});
    result.index(budget_);
    return result;
  }

  // Gives the new number of each edge that stays.
  Array<uint32_t> copy_edges(size_t side, Span<uint32_t> new_labels, Hypergraph& to) {
    const Hypergraph& from = graph(side);
    to.vertex_count = from.vertex_count;
    to.reserve(from.edge_count());
    Array<uint32_t> numbers(budget_, from.edge_count());
    const auto copy = [&](uint32_t edge, bool is_further_form) {
      numbers[edge] = to.edge_count();
      for (const uint32_t end : from.ends[edge]) to.ends.add(end);
      to.close_edge(new_labels[from.labels[edge]], is_further_form);
    };
    for (uint32_t edge = 0; edge < from.edge_count(); ++edge) {
      budget_.poll();
      const uint32_t label = from.labels[edge];
      if (shares_[label] == 0 || numbers[edge] == kNone) continue;
      copy(edge, !from.is_first_form(edge));
      for (uint32_t rule = first_order_[label]; rule < first_order_[label + 1]; ++rule) {
        const uint32_t form = companion(side, edge, label, orders_[rule]);
        if (side == 1) copy(form, true);
        numbers[form] = kNone;
      }
    }
    return numbers;
  }

  const SubgraphProblem& problem_;
  Budget& budget_;
  std::array<std::optional<EdgeIndex>, 2> indexes_;
  Array<uint8_t> is_fixed_;  // of each label: it takes part in no rule
  Array<int64_t> shares_;    // of each label: the weight that its edges carry, or 0 if merged away
  Lists<uint32_t> orders_;   // of the rules from a label to itself
  Array<uint32_t> first_order_;
  bool has_rule_ = false;
};

}  // namespace

std::optional<SubgraphProblem> bundle_edges(const SubgraphProblem& problem, Budget& budget) {
  return Bundler(problem, budget).run();
}

}  // namespace generalize
