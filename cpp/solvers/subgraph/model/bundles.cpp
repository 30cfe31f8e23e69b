// Bundles come from rules. A rule says that in both graphs every edge of label A has a companion:
// an edge of label B on the same ends, in an order that the rule fixes. If each graph has as many
// edges of B as of A, then every B is also the companion of an A. A mapping that matches one of the
// two then matches the other, so A can carry both weights, and B is dropped.
//
// A and B may be the same label, as when e(X,Y) always comes with e(Y,X). The orders of such rules
// form a group of permutations. One edge then stands for all its companions, and they become its
// forms.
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
        is_exempt_(budget, problem.label_count()),
        new_weights_(budget, problem.label_count()),
        orders_(budget),
        first_order_(budget) {}

  std::optional<SubgraphProblem> run() {
    for (uint32_t label = 0; label < problem_.label_count(); ++label) {
      new_weights_[label] = problem_.weights[label];
      is_exempt_[label] =
          problem_.form_counts[label] > 1 || problem_.roles[label].size() > kMostEndsBundled;
    }
    for (const EdgePair pair : problem_.forbidden_pairs)
      is_exempt_[problem_.left.labels[pair.left]] = 1;
    for (uint32_t label = 0; label < problem_.label_count(); ++label) {
      first_order_.push_back(orders_.size());
      if (is_exempt_[label] == 0 && new_weights_[label] != 0) find_rules(label);
    }
    first_order_.push_back(orders_.size());
    if (!has_rule_) return std::nullopt;
    return merged();
  }

 private:
  // A rule holds for every edge of the label, so the edges on the same ends as its first edge
  // suggest all rules that there can be. `order` says where each end of the companion stands in
  // that edge.
  void find_rules(uint32_t label) {
    const Hypergraph& left = problem_.left;
    const uint32_t edge = left.edges_of_label[label][0];
    const Span<uint32_t> ends = left.ends[edge];
    Unleased<uint32_t> order;
    for (const Incidence at : left.incidences[ends[0]]) {
      const uint32_t other = left.labels[at.edge];
      budget_.poll(ends.size() * ends.size());
      if (at.edge == edge || left.ends[at.edge].size() != ends.size() || other < label) continue;
      order.clear();
      for (const uint32_t end : left.ends[at.edge])
        order.push_back(std::find(ends.begin(), ends.end(), end) - ends.begin());
      if (is_exempt_[other] != 0 || std::count(order.begin(), order.end(), ends.size()) != 0 ||
          !holds(0, label, other, order) || !holds(1, label, other, order)) {
        continue;
      }
      has_rule_ = true;
      new_weights_[label] += problem_.weights[other];
      if (other != label) {
        new_weights_[other] = 0;
        continue;
      }
      for (const uint32_t position : order) orders_.add(position);
      orders_.close();
    }
  }

  const Hypergraph& graph(size_t side) const { return side == 0 ? problem_.left : problem_.right; }

  // Whether the rule from `label` to `other` holds in the left graph (side 0) or the right (side
  // 1).
  bool holds(size_t side, uint32_t label, uint32_t other, Span<uint32_t> order) {
    const Span<uint32_t> edges = graph(side).edges_of_label[label];
    return edges.size() == graph(side).edges_of_label[other].size() &&
           std::all_of(edges.begin(), edges.end(),
                       [&](uint32_t edge) { return companion(side, edge, other, order) != kNone; });
  }

  // The edge of `label` that has the ends of `edge` in that order, or kNone.
  uint32_t companion(size_t side, uint32_t edge, uint32_t label, Span<uint32_t> order) {
    if (!indexes_[side]) indexes_[side].emplace(graph(side), budget_);
    const Span<uint32_t> ends = graph(side).ends[edge];
    budget_.poll(8 * ends.size());
    return indexes_[side]->find(label, ends.size(), [&](size_t k) { return ends[order[k]]; });
  }

  SubgraphProblem merged() {
    SubgraphProblem result(budget_);
    Array<uint32_t> new_labels(budget_);
    for (const int64_t weight : new_weights_) {
      new_labels.push_back(result.label_count());
      if (weight != 0) result.weights.push_back(weight);
    }
    const Array<uint32_t> left = copy_edges(0, new_labels, result.left);
    const Array<uint32_t> right = copy_edges(1, new_labels, result.right);
    for (const EdgePair pair : problem_.forbidden_pairs)
      result.forbid({left[pair.left], right[pair.right]});
    result.index(budget_);
    return result;
  }

  // Copies one edge for each bundle, and on the right also its forms. Gives the new number of each
  // edge that stays. An edge that has become a form of an earlier one is marked kNone, and so
  // skipped.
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
      if (new_weights_[label] == 0 || numbers[edge] == kNone) continue;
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
  // For each label, whether it takes part in no rule: it has forms, many ends or a forbidden pair.
  Array<uint8_t> is_exempt_;
  // For each label, the weight of its bundle, or 0 if it is merged into another label.
  Array<int64_t> new_weights_;
  // The orders of the rules from a label to itself. Those of label L start at first_order_[L].
  Lists<uint32_t> orders_;
  Array<uint32_t> first_order_;
  bool has_rule_ = false;
};

}  // namespace

std::optional<SubgraphProblem> bundle_edges(const SubgraphProblem& problem, Budget& budget) {
  return Bundler(problem, budget).run();
}

}  // namespace generalize
