// The exact search for injective substitution and min_vars. It branches on whether a pair of
// subterms is a variable: once all are decided, what is left is an assignment problem.
#pragma once

#include <memory>
#include <vector>

#include "algorithms/cutting/exact/relaxation.h"
#include "algorithms/cutting/heuristics/beliefs.h"
#include "algorithms/cutting/model/aim.h"
#include "solvers/tree_search.h"

namespace generalize::cutting {

class VariableSpace {
 public:
  struct Node {
    std::unique_ptr<Lease> lease;
    Decisions decisions;
    Prices prices;
    Value bound = 0;                 // on the value, if that is the score
    int64_t least_room = INT64_MAX;  // since the last branching
    // Candidates still to be kept or dropped, last first, and how many of them may be dropped.
    std::vector<uint32_t> held;
    uint64_t drops = 0;
  };

  // `relaxed_value` is at least the optimum without injectivity.
  VariableSpace(const PairTable& table, const Aim& aim, Value relaxed_value,
                Incumbent<Answer>& best, Budget& budget);

  static Node root(const PairTable& table, Value bound, Budget& budget);
  // Leaves only the answers that hold all of the pairing but at most `drops` of its pairs.
  static void stay_near(Node& root, const PairTable& table, const Pairing& pairing, uint64_t drops);

  // Offers what belief propagation makes of the node, `runs` times. No proof depends on it.
  // Throws LimitReached.
  void guess(Node& node, uint32_t runs, Beliefs::Schedule schedule, Random& random);

  Branch branch(Node& parent, Node& child);
  int64_t bound(const Node& node) const { return aim_.held_value ? aim_.ceiling : node.bound; }

 private:
  enum class Verdict : uint8_t { kHopeless, kImproving, kStuck };

  Demand demand() const;
  Verdict tighten(Node& node);
  void try_relaxed_answer(const Decisions& decisions);
  bool settle_held(Node& node) const;
  void copy(const Node& from, Node& to);

  const PairTable& table_;
  const Aim& aim_;
  Incumbent<Answer>& best_;
  Budget& budget_;
  Lease lease_;
  Value held_value_ = 0;  // in the table's terms
  Residual residual_;
  Relaxation relaxation_;
  VariableSet variables_;
  std::vector<Value> worths_;
  std::vector<uint8_t> marks_;
};

}  // namespace generalize::cutting
