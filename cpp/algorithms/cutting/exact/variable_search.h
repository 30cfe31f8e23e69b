// The exact search for injective substitution and min_vars: branch and bound on whether a pair of
// subterms is a variable. Once all are decided, what is left is an assignment problem.
#pragma once

#include <optional>

#include "algorithms/cutting/bounds/counting.h"
#include "algorithms/cutting/bounds/relaxation.h"
#include "algorithms/cutting/exact/orbits.h"
#include "algorithms/cutting/model/aim.h"
#include "algorithms/cutting/model/rounding.h"
#include "base/containers/array.h"
#include "solvers/tree_search.h"

namespace generalize::cutting {

// The answers that keep all of a pairing but at most `drops` pairs.
struct Vicinity {
  Pairing pairing;
  uint64_t drops = 0;
};

// A node of the search tree.
struct Subproblem {
  Subproblem() = default;
  Subproblem(const PairTable& table, int64_t highest, Budget& budget);

  // The same for some of the literals alone, with the variables so far as given. A candidate stays
  // if `keeps(match)`, and a literal stays required if `needs(side, literal)`.
  template <class Keeps, class Needs>
  Subproblem restricted(const PairTable& table, const Keeps& keeps, const Needs& needs) const {
    Subproblem part = *this;
    std::replace(part.decisions.nodes.begin(), part.decisions.nodes.end(), State::kIn,
                 State::kGiven);
    for (size_t index = 0; index < table.candidates.size(); ++index) {
      if (!keeps(table.candidates[index].match)) part.decisions.is_dropped[index] = 1;
    }
    for (size_t side = 0; side < 2; ++side) {
      Array<uint8_t>& required = part.decisions.required[side];
      for (uint32_t literal = 0; literal < required.size(); ++literal) {
        if (!needs(side, literal)) required[literal] = 0;
      }
    }
    return part;
  }

  Lease lease;  // a subproblem moves between threads, so it can hold no Array
  Decisions decisions;
  Multipliers multipliers;
  int64_t bound = 0;  // on the score
  Vicinity vicinity;  // the pairs still to be kept or dropped, last first
};

class VariableSpace {
 public:
  using Node = Subproblem;

  // What the search may use besides the table. Either can be missing.
  struct Aids {
    Orbits* orbits = nullptr;
    const std::array<Quotas, 2>* quotas = nullptr;
  };

  VariableSpace(const PairTable& table, const Aim& aim, Incumbent<Answer>& best, Aids aids,
                Budget& budget);

  Branch branch(Node& parent, Node& child);
  int64_t bound(const Node& node) const { return std::min(node.bound, aim_.ceiling); }

  // The two halves of branch(). The first gives nullopt if the node has to be divided.
  std::optional<Branch> tighten(Node& node);
  Branch divide(Node& parent, Node& child);
  // Between the two: what is left of the node, and where the fractional answer is undecided.
  const Residual& residual() const { return residual_; }
  bool is_fractional(const Residual::Open& open) const;

  // The whole search on the calling thread, while `steps` last. Gives a bound on what is
  // unsearched, or nullopt if nothing is.
  std::optional<int64_t> exhaust(Node root, uint64_t& steps);

 private:
  bool propagate(Node& node);
  std::optional<Branch> relax(Node& node);
  void round(const Node& node);
  uint32_t choose_node(const Decisions& decisions) const;

  const PairTable& table_;
  const Aim& aim_;
  Incumbent<Answer>& best_;
  Aids aids_;
  Budget& budget_;
  Residual residual_;
  Counting counting_;
  Smoothing smoothing_;
  Relaxation relaxation_;
  Rounding rounding_;
  Array<float> node_usage_;
};

}  // namespace generalize::cutting
