// A literal is an edge: its label is its class of variants, and its ends are its distinct
// variables. A one-to-one mapping of variables pairs literals one-to-one by itself, since a goal is
// a set. Under laws, each order in which a literal's variables can stand is a form of its edge.
// Labels that no variable connects, on either side, can't conflict, and go to different parts.
#include "algorithms/renaming/renaming_model.h"

#include <algorithm>
#include <numeric>

#include "algorithms/problem/blocks.h"
#include "base/containers/polled.h"
#include "base/containers/union_find.h"
#include "base/techniques.h"

namespace generalize {
namespace {

// The literals of one goal as edges.
struct GoalEdges {
  GoalEdges(size_t literals, Budget& budget)
      : forced_number(budget),
        labels(budget, literals),
        form_counts(budget, literals),
        ends(budget),
        vertices(budget),
        variables(budget),
        count_of_label(budget),
        place_in_part(budget) {
    variables.reserve(literals);
  }

  uint32_t vertex_of(TermId variable) {
    const uint32_t vertex = vertices(variable);
    if (vertex == variables.size()) variables.push_back(variable);
    return vertex;
  }

  FlatMap<uint32_t> forced_number;  // the same on both sides for variables that must meet
  Array<uint32_t> labels;           // kNone for a literal that is out of play
  Array<uint32_t> form_counts;
  Lists<uint32_t> ends;  // of all its forms in turn
  Numbering vertices;
  Array<TermId> variables;  // of each vertex
  Array<uint32_t> count_of_label;
  Array<uint32_t> place_in_part;  // of each vertex, or kNone
};

class Modeller {
 public:
  Modeller(const Problem& problem, size_t most_forms, Budget& budget)
      : problem_(problem),
        most_forms_(most_forms),
        budget_(budget),
        has_laws_(problem.store.laws() != nullptr),
        classifier_(problem.store, Likeness::kVariant, budget),
        model_(budget),
        sides_{GoalEdges(problem.left.size(), budget), GoalEdges(problem.right.size(), budget)},
        label_numbers_(budget),
        part_labels_(budget) {}

  std::optional<RenamingModel> run() {
    if (!force_all()) return std::nullopt;
    label_literals(problem_.left, 0);
    label_literals(problem_.right, 1);
    if (!model_.is_declined) {
      drop_one_sided_labels();
      make_parts();
    }
    return std::move(model_);
  }

 private:
  enum class Forcing : uint8_t { kDone, kImpossible, kAmbiguous };

  Value worth(uint32_t left) const {
    return problem_.criteria.measure == Measure::kSize ? 1
                                                       : problem_.store.tau(problem_.left[left]);
  }

  std::optional<uint32_t> classify(TermId literal) {
    if (!has_laws_) return classifier_.classify(literal);
    return classifier_.classify_with_orders(literal, most_forms_);
  }
  // Of the variables of the literal that was classified last.
  uint32_t order_count() const { return has_laws_ ? classifier_.orders().size() : 1; }
  Span<TermId> order(uint32_t number) const {
    return has_laws_ ? classifier_.orders()[number] : Span<TermId>(classifier_.variables());
  }

  uint32_t forced_number(size_t side, TermId variable) const {
    const uint32_t* number = sides_[side].forced_number.find(variable);
    return number != nullptr ? *number : kNone;
  }

  void make_certain(Match match) {
    model_.certain.push_back(match);
    model_.certain_value = checked(add_values(model_.certain_value, worth(match.left)));
  }

  // A pair with several forms waits, since the others may leave it only one.
  bool force_all() {
    for (Pairing waiting = problem_.forced; !waiting.empty() && !model_.is_declined;) {
      Pairing ambiguous;
      for (const Match match : waiting) {
        const Forcing forcing = force(match);
        if (forcing == Forcing::kImpossible) return false;
        if (forcing == Forcing::kAmbiguous) ambiguous.push_back(match);
      }
      model_.is_declined = ambiguous.size() == waiting.size();
      waiting = std::move(ambiguous);
    }
    return true;
  }

  Forcing force(Match match) {
    const std::optional<uint32_t> left_class = classify(problem_.left[match.left]);
    if (!left_class) return Forcing::kAmbiguous;
    const Unleased<TermId> left(order(0).begin(), order(0).end());
    const std::optional<uint32_t> right_class = classify(problem_.right[match.right]);
    if (!right_class) return Forcing::kAmbiguous;
    if (right_class != left_class) return Forcing::kImpossible;
    uint32_t chosen = kNone;
    for (uint32_t number = 0; number < order_count(); ++number) {
      budget_.poll(16 * left.size());
      const auto agree = [&](TermId a, TermId b) {
        return forced_number(0, a) == forced_number(1, b);
      };
      if (!std::equal(left.begin(), left.end(), order(number).begin(), agree)) continue;
      if (std::exchange(chosen, number) != kNone) return Forcing::kAmbiguous;
    }
    if (chosen == kNone) return Forcing::kImpossible;
    for (size_t i = 0; i < left.size(); ++i) {
      const auto fresh = static_cast<uint32_t>(sides_[0].forced_number.size());
      sides_[0].forced_number.insert(left[i], fresh);
      sides_[1].forced_number.insert(order(chosen)[i], fresh);
      if (has_laws_) model_.certain_links.push_back({left[i], order(chosen)[i]});
    }
    sides_[0].labels[match.left] = sides_[1].labels[match.right] = kNone;
    make_certain(match);
    return Forcing::kDone;
  }

  // A forced variable acts as a constant: it goes into the label, and is no end.
  uint32_t label_of(uint32_t variant_class, size_t side, Span<TermId> variables) {
    if (problem_.forced.empty()) return variant_class;
    uint32_t label = label_numbers_(pair_key(kNone, variant_class));
    budget_.poll(16 * variables.size());
    for (const TermId variable : variables)
      label = label_numbers_(pair_key(label, forced_number(side, variable)));
    return label;
  }

  uint32_t label_count() const {
    return problem_.forced.empty() ? classifier_.class_count() : label_numbers_.size();
  }

  // Where forms put the forced variables in different places, those of the least label are kept.
  void label_literals(const Goal& goal, size_t side) {
    GoalEdges& edges = sides_[side];
    for (size_t i = 0; i < goal.size() && !model_.is_declined; edges.ends.close(), ++i) {
      if (edges.labels[i] == kNone) continue;
      const std::optional<uint32_t> variant_class = classify(goal[i]);
      model_.is_declined = !variant_class;
      if (model_.is_declined) return;
      uint32_t& least = edges.labels[i] = kNone;
      for (uint32_t number = 0; number < order_count(); ++number)
        least = std::min(least, label_of(*variant_class, side, order(number)));
      for (uint32_t number = 0; number < order_count(); ++number) {
        if (order_count() > 1 && label_of(*variant_class, side, order(number)) != least) continue;
        for (const TermId variable : order(number)) {
          if (forced_number(side, variable) == kNone) edges.ends.add(edges.vertex_of(variable));
        }
        ++edges.form_counts[i];
        if (side == 0) break;
      }
    }
  }

  void drop_one_sided_labels() {
    for (GoalEdges& side : sides_) {
      side.count_of_label.resize(label_count());
      side.place_in_part.resize(side.variables.size(), kNone);
      for (const uint32_t label : side.labels) {
        if (label != kNone) ++side.count_of_label[label];
      }
    }
    for (GoalEdges& side : sides_) {
      for (uint32_t& label : side.labels) {
        if (label != kNone && most_pairs(label) == 0) label = kNone;
      }
    }
  }

  uint32_t most_pairs(uint32_t label) const {
    return std::min(sides_[0].count_of_label[label], sides_[1].count_of_label[label]);
  }

  // For each side, the literals of each part. A part has the number of its least label.
  std::array<Lists<uint32_t>, 2> literals_by_part() {
    UnionFind parts(label_count(), budget_);
    // If the labels are not to be split, all vertices count as one.
    const bool splits = budget_.uses(Technique::kLabelParts);
    for (const GoalEdges& side : sides_) {
      Array<uint32_t> last_label(budget_, side.variables.size(), kNone);
      for (size_t i = 0; i < side.labels.size(); ++i) {
        if (side.labels[i] == kNone) continue;
        budget_.poll(8 * side.ends[i].size());
        for (const uint32_t vertex : side.ends[i]) {
          const uint32_t last = std::exchange(last_label[splits ? vertex : 0], side.labels[i]);
          if (last != kNone && last != side.labels[i]) parts.unite(last, side.labels[i]);
        }
      }
    }
    const auto gather = [&](const GoalEdges& side) {
      return Lists<uint32_t>::gather(label_count(), budget_, [&](auto&& add) {
        polled_loop(side.labels.size(), budget_, [&](uint32_t i) {
          if (side.labels[i] != kNone) add(parts.find(side.labels[i]), i);
        });
      });
    };
    return {gather(sides_[0]), gather(sides_[1])};
  }

  void take_lone_pair(Match match) {
    make_certain(match);
    const Span<uint32_t> left = sides_[0].ends[match.left];
    const Span<uint32_t> right = sides_[1].ends[match.right];
    for (size_t i = 0; i < left.size() && has_laws_; ++i)
      model_.certain_links.push_back({sides_[0].variables[left[i]], sides_[1].variables[right[i]]});
  }

  void make_parts() {
    const std::array<Lists<uint32_t>, 2> literals = literals_by_part();
    const Lists<uint32_t>& left = literals[0];
    const Lists<uint32_t>& right = literals[1];
    const ForbiddenPairs forbidden(problem_);
    Array<uint32_t> parts(budget_);
    polled_loop(left.size(), budget_, [&](uint32_t part) {
      if (left[part].size() + right[part].size() > 2) {
        parts.push_back(part);
      } else if (!left[part].empty() && !forbidden.contains({left[part][0], right[part][0]})) {
        take_lone_pair({left[part][0], right[part][0]});
      }
    });
    polled_sort(parts, budget_, [&](uint32_t part) {
      return std::pair(pairs_of(left[part].size(), right[part].size()), part);
    });
    if (budget_.uses(Technique::kLabelParts)) budget_.count(Technique::kLabelParts, parts.size());
    model_.parts.reserve(parts.size());
    total_bound_ = model_.certain_value;
    part_labels_.resize(label_count(), kNone);
    for (const uint32_t part : parts) model_.parts.push_back(make_part(left[part], right[part]));
  }

  RenamingPart make_part(Span<uint32_t> left, Span<uint32_t> right) {
    RenamingPart part(budget_);
    SubgraphProblem& graphs = part.graphs;
    part.unit = 0;
    for (const uint32_t literal : left) {
      budget_.poll();
      const uint32_t label = sides_[0].labels[literal];
      if (part_labels_[label] != kNone) continue;
      part_labels_[label] = graphs.label_count();
      graphs.weights.push_back(worth(literal));
      part.unit = std::gcd(part.unit, worth(literal));
      total_bound_ =
          checked(add_values(total_bound_, multiply_values(most_pairs(label), worth(literal))));
    }
    for (Value& weight : graphs.weights) weight /= part.unit;
    fill_graph(0, left, part);
    fill_graph(1, right, part);
    for (const Match match : problem_.forbidden) {
      budget_.poll();
      const EdgePair pair{part.edge_of(0, match.left), part.edge_of(1, match.right)};
      if (pair.left != kNone && pair.right != kNone) graphs.forbid(pair);
    }
    graphs.index(budget_);
    return part;
  }

  void fill_graph(size_t side, Span<uint32_t> literals, RenamingPart& part) {
    GoalEdges& edges = sides_[side];
    Hypergraph& graph = side == 0 ? part.graphs.left : part.graphs.right;
    Array<TermId>& variables = part.variables[side];
    graph.reserve(literals.size());
    part.literals[side].reserve(literals.size());
    variables.reserve(literals.size() + 1);
    for (const uint32_t literal : literals) {
      const Span<uint32_t> ends = edges.ends[literal];
      const size_t arity = ends.size() / edges.form_counts[literal];
      budget_.poll(32 * ends.size());
      for (size_t first = 0; first < ends.size(); first += arity) {
        for (size_t k = first; k < first + arity; ++k) {
          uint32_t& place = edges.place_in_part[ends[k]];
          if (place == kNone) {
            place = variables.size();
            variables.push_back(edges.variables[ends[k]]);
          }
          graph.ends.add(place);
        }
        graph.close_edge(part_labels_[edges.labels[literal]], first > 0);
        part.literals[side].push_back(literal);
      }
    }
    graph.vertex_count = variables.size();
  }

  const Problem& problem_;
  size_t most_forms_;
  Budget& budget_;
  bool has_laws_;
  Classifier classifier_;
  RenamingModel model_;
  std::array<GoalEdges, 2> sides_;
  Numbering label_numbers_;
  Array<uint32_t> part_labels_;  // of each label, its number in its part
  Value total_bound_ = 0;
};

}  // namespace

uint32_t RenamingPart::edge_of(size_t side, uint32_t literal) const {
  const Array<uint32_t>& all = literals[side];
  const uint32_t* found = std::lower_bound(all.begin(), all.end(), literal);
  return found != all.end() && *found == literal ? found - all.begin() : kNone;
}

std::optional<RenamingModel> model_renaming(const Problem& problem, Budget& budget,
                                            size_t most_forms) {
  return Modeller(problem, most_forms, budget).run();
}

}  // namespace generalize
