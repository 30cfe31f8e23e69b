// Under injectivity, any two literals of one block may be matched, unless that is forbidden.
//
// Without it, only min_vars searches, and only among the pairings of the best size or τ. One
// optimal dual solution of the assignment problem describes all of these (complementary slackness).
// It gives each literal a price. A pairing is optimal exactly if each of its matches is tight,
// which means that it weighs as much as its two prices, and if it pairs every literal whose price
// is positive.
#include "algorithms/cutting/model/candidate_list.h"

#include "algorithms/cutting/model/variable_set.h"
#include "algorithms/problem/weights.h"

namespace generalize::cutting {
namespace {

class Lister {
 public:
  Lister(const Problem& problem, Budget& budget)
      : result{Array<Match>(budget), {}}, problem_(problem), budget_(budget), forbidden_(problem) {
    result.required[0].resize(problem.left.size());
    result.required[1].resize(problem.right.size());
    for (const Match match : problem.forced) {
      result.matches.push_back(match);
      result.required[0][match.left] = result.required[1][match.right] = true;
    }
  }

  void add(const Block& block) {
    const Criteria& criteria = problem_.criteria;
    const bool weighted =
        criteria.measure == Measure::kTau && criteria.relation == Relation::kSubstitution;
    if (!criteria.injective && (weighted || !problem_.forbidden.empty())) {
      add_tight_pairs(block, weighted);
      return;
    }
    // Without injectivity all matches weigh the same here, so an optimum pairs all literals of the
    // smaller side.
    add_pairs(block, [](size_t, size_t) { return true; });
    for (size_t side = 0; side < 2 && !criteria.injective; ++side) {
      if (members(block, side).size() > block.capacity()) continue;
      for (const uint32_t literal : members(block, side)) result.required[side][literal] = true;
    }
  }

  CandidateMatches result;

 private:
  template <class Keep>
  void add_pairs(const Block& block, const Keep& keep) {
    for (size_t i = 0; i < block.left.size(); ++i) {
      budget_.step_or_throw(4 * block.right.size());
      for (size_t j = 0; j < block.right.size(); ++j) {
        const Match match{block.left[i], block.right[j]};
        if (keep(i, j) && !forbidden_.contains(match)) result.matches.push_back(match);
      }
    }
  }

  void add_tight_pairs(const Block& block, bool weighted) {
    // The assignment solver wants no more rows than columns.
    const size_t side = block.left.size() > block.right.size() ? 1 : 0;
    const Array<uint32_t>& rows = members(block, side);
    const Array<uint32_t>& columns = members(block, 1 - side);
    WeightMatrix<uint64_t> matrix(rows.size(), columns.size(), budget_);
    CommonTau common_tau(problem_.store, budget_);
    for (const uint32_t row : rows) {
      uint64_t* weight = matrix.add_row();
      budget_.step_or_throw(columns.size());
      for (const uint32_t column : columns) {
        const Match match = match_from(side, row, column);
        if (!forbidden_.contains(match)) {
          *weight = weighted ? checked(common_tau(problem_.literals(match))) : 1;
        }
        ++weight;
      }
    }
    const Assignment<uint64_t> best = solve_assignment(matrix, budget_);
    if (!best.complete) throw LimitReached{budget_.cause()};
    for (size_t i = 0; i < rows.size(); ++i) result.required[side][rows[i]] = best.row_price[i] > 0;
    for (size_t j = 0; j < columns.size(); ++j) {
      result.required[1 - side][columns[j]] = best.column_price[j] > 0;
    }
    add_pairs(block, [&](size_t i, size_t j) {
      if (side == 1) std::swap(i, j);
      return best.row_price[i] + best.column_price[j] == matrix.row(i)[j];
    });
  }

  const Problem& problem_;
  Budget& budget_;
  ForbiddenPairs forbidden_;
};

}  // namespace

CandidateMatches list_candidates(const Problem& problem, const Array<Block>& blocks,
                                 Budget& budget) {
  Lister lister(problem, budget);
  for (const Block& block : blocks) lister.add(block);
  return std::move(lister.result);
}

}  // namespace generalize::cutting
