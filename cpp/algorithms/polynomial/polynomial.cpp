// Without injectivity the blocks are independent. Where all pairs of a block are worth the same,
// any full pairing of it is optimal; otherwise the block is an assignment problem.
#include "algorithms/polynomial/polynomial.h"

#include <algorithm>

#include "algorithms/problem/blocks.h"
#include "algorithms/problem/expansions.h"
#include "algorithms/problem/weights.h"
#include "base/techniques.h"

namespace generalize {
namespace {

// In a smaller block, classifying the literals costs more than the assignment that it shrinks.
constexpr size_t kMatchShapesFromCells = 4096;

class BlockSolver {
 public:
  BlockSolver(const Problem& problem, Budget& budget)
      : problem_(problem), budget_(budget), forbidden_(problem) {
    solution_.pairing = problem.forced;
    solution_.bound = uncut_value(problem, problem.forced, budget);
  }

  Solution solve(Array<Block> blocks) {
    const Criteria& criteria = problem_.criteria;
    const bool weighted =
        criteria.measure == Measure::kTau && criteria.relation == Relation::kSubstitution;
    for (Block& block : blocks) {
      if (!problem_.forbidden.empty()) {
        assign(block, weighted);
      } else if (!weighted) {
        pair_in_order(block);
      } else {
        const uint64_t cells = pairs_of(block.left.size(), block.right.size());
        if (budget_.uses(Technique::kShapeMatching, cells >= kMatchShapesFromCells))
          match_shapes(block);
        if (block.capacity() > 0) assign(block, true);
      }
    }
    expand_for_most_tau(problem_, solution_, budget_);
    return std::move(solution_);
  }

 private:
  // Of any pair in a block whose pairs are all worth the same.
  Value worth(uint32_t left) const {
    return problem_.criteria.measure == Measure::kSize ? 1
                                                       : problem_.store.tau(problem_.left[left]);
  }

  void add_to_bound(Value value) { solution_.bound = add_values(solution_.bound, value); }

  void pair_in_order(const Block& block) {
    for (size_t k = 0; k < block.capacity(); ++k) {
      add_to_bound(worth(block.left[k]));
      if (budget_.step()) {
        solution_.pairing.push_back({block.left[k], block.right[k]});
      } else {
        solution_.status = Status::kLimit;
      }
    }
  }

  // Takes pairs of one shape out of the block. Some optimum holds them: as sets of paths,
  // |A| + |B ∩ C| >= |A ∩ B| + |A ∩ C|, so trading A-B and C-A for A-A and C-B loses nothing.
  // Under laws, B and C can each be written in the form that is best against A, so the same holds.
  void match_shapes(Block& block) {
    Classifier shapes(problem_.store, Likeness::kShape, budget_);
    constexpr uint32_t kNone = UINT32_MAX;
    Unleased<uint32_t> first_of_shape;
    Unleased<uint32_t> next(block.right.size());
    for (auto k = static_cast<uint32_t>(block.right.size()); k-- > 0;) {
      const uint32_t shape = shapes.classify(problem_.right[block.right[k]]);
      first_of_shape.resize(shapes.class_count(), kNone);
      next[k] = std::exchange(first_of_shape[shape], k);
    }
    Unleased<uint32_t> rest;
    for (const uint32_t left : block.left) {
      const uint32_t shape = shapes.classify(problem_.left[left]);
      if (shape >= first_of_shape.size() || first_of_shape[shape] == kNone) {
        rest.push_back(left);
        continue;
      }
      const uint32_t k = std::exchange(first_of_shape[shape], next[first_of_shape[shape]]);
      solution_.pairing.push_back({left, std::exchange(block.right[k], kNone)});
      add_to_bound(worth(left));
    }
    budget_.count(Technique::kShapeMatching, block.left.size() - rest.size());
    block.left = std::move(rest);
    block.right.erase(std::remove(block.right.begin(), block.right.end(), kNone),
                      block.right.end());
  }

  Goal literals(const Goal& goal, const Array<uint32_t>& members, Value& largest_tau) const {
    Goal chosen;
    chosen.reserve(members.size());
    for (const uint32_t member : members) {
      chosen.push_back(goal[member]);
      largest_tau = std::max(largest_tau, problem_.store.tau(goal[member]));
    }
    return chosen;
  }

  void assign(const Block& block, bool weighted) {
    Value left_tau = 0;
    Value right_tau = 0;
    const Goal left = literals(problem_.left, block.left, left_tau);
    const Goal right = literals(problem_.right, block.right, right_tau);
    const bool is_small =
        !weighted || std::min(left_tau, right_tau) <= kMaxAssignmentWeight<uint16_t>;
    if (is_small && block.capacity() < UINT16_MAX && budget_.uses(Technique::kNarrowWeights)) {
      budget_.count(Technique::kNarrowWeights, block.capacity());
      assign<uint16_t>(block, left, right, weighted);
    } else {
      assign<uint64_t>(block, left, right, weighted);
    }
  }

  template <class Weight>
  void assign(const Block& block, const Goal& left, const Goal& right, bool weighted) {
    const bool flipped = left.size() > right.size();
    const Goal& rows = flipped ? right : left;
    const Goal& columns = flipped ? left : right;
    const auto match_at = [&](size_t row, size_t column) {
      return flipped ? Match{block.left[column], block.right[row]}
                     : Match{block.left[row], block.right[column]};
    };

    WeightMatrix<Weight> matrix(rows.size(), columns.size(), budget_);
    Assignment<Weight> assignment;
    Value bound = kValueOverflow;
    if (weighted ? fill_tau_matrix(problem_.store, rows, columns, matrix, budget_)
                 : fill_with_ones(matrix)) {
      if (!problem_.forbidden.empty()) zero_forbidden(matrix, match_at);
      assignment = solve_assignment(matrix, budget_);
      bound = sum_of_prices(assignment);
      if (!weighted) bound = multiply_values(bound, worth(block.left[0]));
    }
    if (!assignment.complete) {
      solution_.status = Status::kLimit;
      bound = std::min(bound, simple_bound(problem_, block));
      assign_the_rest(assignment.column_of_row, rows.size(), columns.size());
    }
    add_to_bound(bound);
    for (size_t row = 0; row < rows.size(); ++row) {
      const Match match = match_at(row, assignment.column_of_row[row]);
      if (!forbidden_.contains(match)) solution_.pairing.push_back(match);
    }
  }

  template <class Weight>
  bool fill_with_ones(WeightMatrix<Weight>& matrix) {
    for (uint32_t row = 0; row < matrix.rows; ++row) {
      if (!budget_.step(matrix.columns)) return false;
      std::fill_n(matrix.add_row(), matrix.columns, 1);
    }
    return true;
  }

  template <class Weight, class MatchAt>
  void zero_forbidden(WeightMatrix<Weight>& matrix, const MatchAt& match_at) {
    for (size_t row = 0; row < matrix.rows; ++row) {
      budget_.poll(4 * size_t{matrix.columns});
      for (size_t column = 0; column < matrix.columns; ++column) {
        if (forbidden_.contains(match_at(row, column)))
          matrix.cells[row * matrix.columns + column] = 0;
      }
    }
  }

  template <class Weight>
  static Value sum_of_prices(const Assignment<Weight>& assignment) {
    Value sum = 0;
    for (const Weight price : assignment.row_price)
      sum = add_values(sum, static_cast<Value>(price));
    for (const Weight price : assignment.column_price)
      sum = add_values(sum, static_cast<Value>(price));
    return sum;
  }

  static void assign_the_rest(Array<uint32_t>& column_of_row, size_t rows, size_t columns) {
    column_of_row.resize(rows, kUnassigned);
    Unleased<bool> taken(columns);
    for (const uint32_t column : column_of_row) {
      if (column != kUnassigned) taken[column] = true;
    }
    uint32_t next = 0;
    for (uint32_t& column : column_of_row) {
      if (column != kUnassigned) continue;
      while (taken[next]) ++next;
      column = next++;
    }
  }

  const Problem& problem_;
  Budget& budget_;
  ForbiddenPairs forbidden_;
  Solution solution_;
};

}  // namespace

std::optional<Solution> solve_polynomial(const Problem& problem, Budget& budget) {
  std::optional<Array<Block>> blocks = split_into_blocks(problem, budget);
  if (!blocks) return std::nullopt;
  return BlockSolver(problem, budget).solve(std::move(*blocks));
}

}  // namespace generalize
