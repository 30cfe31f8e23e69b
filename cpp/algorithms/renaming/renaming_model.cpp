// A literal is an edge: its label is its class of variants, and its ends are its distinct
// variables. A one-to-one mapping of variables pairs literals one-to-one by itself, since a goal is
// a set. Labels that no variable connects, on either side, can't conflict, and go to different
// parts.
#include "algorithms/renaming/renaming_model.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "algorithms/problem/blocks.h"

namespace generalize {
namespace {

constexpr size_t kBytesPerPart = 1024;
// With the tables of the greedy start and the local searches.
constexpr size_t kBytesPerEdge = 128;
constexpr size_t kBytesPerEnd = 48;

struct Side {
  FlatMap<uint32_t> forced_number;  // the same on both sides for variables that must meet
  std::vector<uint32_t> labels;     // kNone for a literal that is out of play
  Lists<TermId> variables;
  std::vector<uint32_t> count_of_label;
};

class Modeller {
 public:
  Modeller(const Problem& problem, Budget& budget)
      : problem_(problem),
        budget_(budget),
        classifier_(problem.store, Likeness::kVariant, budget),
        model_{{}, 0, {}, Lease(budget)} {
    sides_[0].labels.resize(problem.left.size());
    sides_[1].labels.resize(problem.right.size());
  }

  std::optional<RenamingModel> run() {
    for (const Match match : problem_.forced) {
      if (!force(match)) return std::nullopt;
    }
    label_literals(problem_.left, sides_[0]);
    label_literals(problem_.right, sides_[1]);
    drop_one_sided_labels();
    leader_.resize(label_numbers_.size());
    std::iota(leader_.begin(), leader_.end(), 0);
    for (const Side& side : sides_) connect_labels(side);
    make_parts();
    return std::move(model_);
  }

 private:
  Value worth(uint32_t left) const {
    return problem_.criteria.measure == Measure::kSize ? 1
                                                       : problem_.store.tau(problem_.left[left]);
  }

  void make_certain(Match match) {
    model_.certain.push_back(match);
    model_.certain_value = checked(add_values(model_.certain_value, worth(match.left)));
  }

  bool force(Match match) {
    const uint32_t left_class = classifier_.classify(problem_.left[match.left]);
    const std::vector<TermId> left_variables = classifier_.variables();
    if (classifier_.classify(problem_.right[match.right]) != left_class) return false;
    for (size_t i = 0; i < left_variables.size(); ++i) {
      const auto fresh = static_cast<uint32_t>(sides_[0].forced_number.size());
      if (*sides_[0].forced_number.insert(left_variables[i], fresh).first !=
          *sides_[1].forced_number.insert(classifier_.variables()[i], fresh).first) {
        return false;
      }
    }
    sides_[0].labels[match.left] = sides_[1].labels[match.right] = kNone;
    make_certain(match);
    return true;
  }

  // A forced variable acts as a constant: it goes into the label, and is no end.
  void label_literals(const Goal& goal, Side& side) {
    for (size_t i = 0; i < goal.size(); ++i) {
      if (side.labels[i] != kNone) {
        uint32_t label = label_numbers_(pair_key(kNone, classifier_.classify(goal[i])));
        for (const TermId variable : classifier_.variables()) {
          const uint32_t* forced = side.forced_number.find(variable);
          if (forced == nullptr) side.variables.add(variable);
          if (!problem_.forced.empty())
            label = label_numbers_(pair_key(label, forced != nullptr ? *forced : kNone));
        }
        side.labels[i] = label;
        model_.lease.grow(kBytesPerEdge + kBytesPerEnd * classifier_.variables().size());
      }
      side.variables.close();
    }
  }

  void drop_one_sided_labels() {
    for (Side& side : sides_) {
      side.count_of_label.resize(label_numbers_.size());
      for (const uint32_t label : side.labels) {
        if (label != kNone) ++side.count_of_label[label];
      }
    }
    for (Side& side : sides_) {
      for (uint32_t& label : side.labels) {
        if (label != kNone &&
            (sides_[0].count_of_label[label] == 0 || sides_[1].count_of_label[label] == 0))
          label = kNone;
      }
    }
  }

  uint32_t leader(uint32_t label) {
    while (leader_[label] != label) label = leader_[label] = leader_[leader_[label]];
    return label;
  }

  void connect_labels(const Side& side) {
    FlatMap<uint32_t> first_label;
    for (size_t i = 0; i < side.labels.size(); ++i) {
      if (side.labels[i] == kNone) continue;
      for (const TermId variable : side.variables[i]) {
        budget_.poll(32);
        const uint32_t other = leader(*first_label.insert(variable, side.labels[i]).first);
        leader_[leader(side.labels[i])] = other;
      }
    }
  }

  Lists<uint32_t> literals_by_leader(const Side& side) {
    return Lists<uint32_t>::gather(leader_.size(), budget_, [&](auto&& add) {
      for (uint32_t i = 0; i < side.labels.size(); ++i) {
        budget_.poll();
        if (side.labels[i] != kNone) add(leader(side.labels[i]), i);
      }
    });
  }

  void make_parts() {
    const Lists<uint32_t> left = literals_by_leader(sides_[0]);
    const Lists<uint32_t> right = literals_by_leader(sides_[1]);
    const ForbiddenPairs forbidden(problem_);
    std::vector<uint32_t> leaders;
    for (uint32_t label = 0; label < left.size(); ++label) {
      budget_.poll();
      if (left[label].size() + right[label].size() > 2) {
        leaders.push_back(label);
      } else if (!left[label].empty() && !forbidden.contains({left[label][0], right[label][0]})) {
        make_certain({left[label][0], right[label][0]});
      }
    }
    std::stable_sort(leaders.begin(), leaders.end(), [&](uint32_t a, uint32_t b) {
      return left[a].size() * right[a].size() < left[b].size() * right[b].size();
    });
    model_.lease.grow(bytes_for(leaders.size(), kBytesPerPart));
    model_.parts.reserve(leaders.size());
    total_bound_ = model_.certain_value;
    for (const uint32_t label : leaders)
      model_.parts.push_back(make_part(left[label], right[label]));
  }

  RenamingPart make_part(Span<uint32_t> left, Span<uint32_t> right) {
    RenamingPart part;
    part.left_literals.assign(left.begin(), left.end());
    part.right_literals.assign(right.begin(), right.end());
    SubgraphProblem& graphs = part.graphs;
    part_labels_.clear();
    part.unit = 0;
    for (const uint32_t literal : left) {
      budget_.poll();
      const uint32_t label = sides_[0].labels[literal];
      if (part_labels_(label) < graphs.weights.size()) continue;
      graphs.weights.push_back(worth(literal));
      part.unit = std::gcd(part.unit, worth(literal));
      const uint32_t count =
          std::min(sides_[0].count_of_label[label], sides_[1].count_of_label[label]);
      total_bound_ = checked(add_values(total_bound_, multiply_values(count, worth(literal))));
    }
    for (Value& weight : graphs.weights) weight /= part.unit;
    fill_graph(sides_[0], left, graphs.left);
    fill_graph(sides_[1], right, graphs.right);
    for (const Match match : problem_.forbidden) {
      budget_.poll();
      const uint32_t* i = std::lower_bound(left.begin(), left.end(), match.left);
      const uint32_t* j = std::lower_bound(right.begin(), right.end(), match.right);
      if (i != left.end() && *i == match.left && j != right.end() && *j == match.right) {
        graphs.forbid(
            {static_cast<uint32_t>(i - left.begin()), static_cast<uint32_t>(j - right.begin())});
      }
    }
    return part;
  }

  void fill_graph(const Side& side, Span<uint32_t> literals, Hypergraph& graph) {
    part_vertices_.clear();
    graph.labels.reserve(literals.size());
    for (const uint32_t literal : literals) {
      budget_.poll(32 * side.variables[literal].size());
      graph.labels.push_back(part_labels_(side.labels[literal]));
      for (const TermId variable : side.variables[literal])
        graph.ends.add(part_vertices_(variable));
      graph.ends.close();
    }
    graph.vertex_count = part_vertices_.size();
    graph.index(part_labels_.size(), budget_);
  }

  const Problem& problem_;
  Budget& budget_;
  Classifier classifier_;
  RenamingModel model_;
  std::array<Side, 2> sides_;
  Numbering label_numbers_;
  std::vector<uint32_t> leader_;
  Numbering part_labels_;
  Numbering part_vertices_;
  Value total_bound_ = 0;
};

}  // namespace

std::optional<RenamingModel> model_renaming(const Problem& problem, Budget& budget) {
  return Modeller(problem, budget).run();
}

}  // namespace generalize
