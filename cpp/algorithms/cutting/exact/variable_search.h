// The exact search, as a Space for TreeSearch: branch and bound on whether a site is a variable.
// Each subproblem is first tightened, by propagation and the bounds, and is divided in two if that
// does not settle it. Once all sites are decided, what is left is an assignment problem.
// ../optimizer.h defines the words.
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

// For k-swap, it restricts a search to the answers that keep all of a pairing but at most `drops`
// pairs. An empty pairing restricts nothing.
struct Vicinity {
  Pairing pairing;
  uint64_t drops = 0;
};

// A node of the search tree.
struct Subproblem {
  Subproblem() = default;
  Subproblem(const PairTable& table, int64_t highest, Budget& budget);

  // Gives this subproblem for some of the literals alone, in which the variables so far are free. A
  // candidate stays if `keeps(match)`, and a literal stays required if `needs(side, literal)`.
  template <class Keeps, class Needs>
  Subproblem restricted(const PairTable& table, const Keeps& keeps, const Needs& needs) const {
    Subproblem part = *this;
    std::replace(part.decisions.sites.begin(), part.decisions.sites.end(), State::kIn,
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

  // It counts the arrays below against the memory limit. They have no Budget of their own, since a
  // subproblem may outlive the thread that made it.
  Lease lease;
  Decisions decisions;
  Multipliers multipliers;
  // No answer in this subproblem has a higher score.
  int64_t bound = 0;
  // Its pairs are still to be kept or dropped, and the search branches on the last one first.
  Vicinity vicinity;
};

// Roughly what it takes to tighten a subproblem near the root. Turns are sized by it.
inline Work work_per_subproblem(const PairTable& table) {
  return 2000 + 200 * Work{table.entries.size() + table.candidates.size()};
}

class VariableSpace {
 public:
  using Node = Subproblem;

  // What the search may use besides the table. Either may be null.
  struct Aids {
    Orbits* orbits = nullptr;
    const std::array<Quotas, 2>* quotas = nullptr;
  };

  VariableSpace(const PairTable& table, const Aim& aim, Incumbent<Answer>& best, Aids aids,
                Budget& budget);

  Branch branch(Subproblem& parent, Subproblem& child);
  int64_t bound(const Subproblem& subproblem) const {
    return std::min(subproblem.bound, aim_.ceiling);
  }

  // These are the two halves of branch(). tighten() gives nullopt if the subproblem has to be
  // divided. It gives kClosed if the subproblem has changed so much that it should be tightened
  // again.
  std::optional<Branch> tighten(Subproblem& subproblem);
  Branch divide(Subproblem& parent, Subproblem& child);
  // Between the two halves, these show what is left of the subproblem, and which sites the
  // fractional answer leaves in doubt.
  const Residual& residual() const { return residual_; }
  bool is_fractional(const Residual::OpenSite& open) const;

 private:
  bool propagate(Subproblem& subproblem);
  std::optional<Branch> relax(Subproblem& subproblem);
  bool offer_rounded(const Subproblem& subproblem);
  uint32_t choose_site(const Decisions& decisions) const;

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
  Array<float> site_usage_;
};

}  // namespace generalize::cutting
