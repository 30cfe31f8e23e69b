// The τ of a pair is the number of rooted paths that both terms have. So a large matrix is filled
// from an index of the columns' paths: each path of a row adds one to every column that has it.
#include "algorithms/problem/weights.h"

#include <algorithm>

#include "algorithms/problem/best_form.h"
#include "base/containers/lists.h"
#include "base/techniques.h"
#include "terms/paths.h"

namespace generalize {
namespace {

// Below this τ a plain walk is cheaper than a lookup.
constexpr Value kMemoFromTau = 24;
// Below this many cells, the index costs more to build than it saves.
constexpr size_t kIndexFromCells = 256;

class PathIndex {
 public:
  PathIndex(const TermStore& store, const Goal& columns, Budget& budget)
      : budget_(budget),
        width_(columns.size()),
        paths_(store, budget),
        dense_row_(budget),
        dense_(budget) {
    Array<std::pair<uint32_t, uint32_t>> occurrences(budget);
    for (uint32_t column = 0; column < width_; ++column) {
      paths_.add(columns[column], [&](uint32_t path) { occurrences.push_back({path, column}); });
      if (!is_exact()) return;
    }
    holders_ = Lists<uint32_t>::gather(paths_.size(), budget, [&](auto&& add) {
      for (const auto& [path, column] : occurrences) {
        budget.poll();
        add(path, column);
      }
    });
    make_common_paths_dense();
  }

  bool is_exact() const { return !paths_.has_met_forms(); }

  template <class Weight>
  void add_paths(TermId row, Weight* __restrict weights) {
    paths_.find(row, [&](uint32_t path) {
      budget_.poll(width_ / kDenseShare);
      if (dense_row_[path] == kNone) {
        for (const uint32_t column : holders_[path]) ++weights[column];
        return;
      }
      const uint8_t* __restrict has_path = dense_.data() + dense_row_[path] * width_;
      dispatch(budget_.isa(), [=, width = width_] {
        for (size_t j = 0; j < width; ++j) weights[j] += has_path[j];
      });
    });
  }

 private:
  static constexpr uint32_t kNone = UINT32_MAX;
  // A path that one column in this many has is added faster as a vector than as a list.
  static constexpr size_t kDenseShare = 16;

  void make_common_paths_dense() {
    dense_row_.assign(paths_.size(), kNone);
    if (!budget_.uses(Technique::kDensePaths)) return;
    for (uint32_t path = 0; path < paths_.size(); ++path) {
      budget_.poll();
      if (holders_[path].size() * kDenseShare < width_) continue;
      const size_t offset = dense_.size();
      dense_row_[path] = static_cast<uint32_t>(offset / width_);
      dense_.resize(offset + width_);
      for (const uint32_t column : holders_[path]) dense_[offset + column] = 1;
    }
    budget_.count(Technique::kDensePaths, dense_.size() / std::max<size_t>(width_, 1));
  }

  Budget& budget_;
  size_t width_;
  Paths paths_;
  Lists<uint32_t> holders_;  // the columns that have each path
  Array<uint32_t> dense_row_;
  Array<uint8_t> dense_;
};

// Gives nullopt where it would be too large, or would not pay, or laws make it inexact.
std::optional<PathIndex> index_paths(const TermStore& store, const Goal& rows, const Goal& columns,
                                     Budget& budget) {
  // The index unfolds terms into trees, which heavy sharing rules out.
  const auto paths = static_cast<uint64_t>(store.tau(columns));
  const uint64_t cells = pairs_of(rows.size(), columns.size());
  if (!budget.uses(Technique::kPathIndex, cells >= kIndexFromCells) ||
      paths / 16 > cells + store.size() || paths >= UINT32_MAX / 2) {
    return std::nullopt;
  }
  try {
    PathIndex index(store, columns, budget);
    budget.count(Technique::kPathIndex, index.is_exact() ? rows.size() : 0);
    if (index.is_exact()) return index;
  } catch (const OverMemoryLimit&) {
    // Pair by pair takes no memory.
  }
  return std::nullopt;
}

}  // namespace

CommonTau::CommonTau(const TermStore& store, Budget& budget)
    : store_(store),
      budget_(budget),
      memo_(budget),
      best_form_(store.laws() != nullptr ? std::make_unique<BestForm>(store, budget) : nullptr) {}

CommonTau::~CommonTau() = default;

Value CommonTau::operator()(TermPair terms) {
  if (best_form_ && terms.left != terms.right && store_.same_functor(terms.left, terms.right)) {
    best_form_->forget_if_large();
    return best_form_->tau(terms);
  }
  const auto is_large = [&](TermPair pair) { return store_.tau(pair.left) >= kMemoFromTau; };
  const auto known = [&](TermPair pair) -> std::optional<Value> {
    budget_.poll(8);
    if (!store_.same_functor(pair.left, pair.right)) return 0;
    if (pair.left == pair.right) return store_.tau(pair.left);
    if (is_large(pair)) {
      if (const Value* seen = memo_.find(pair_key(pair.left, pair.right))) return *seen;
    }
    return std::nullopt;
  };
  const auto combine = [&](TermPair pair, const Value* args) {
    Value tau = 1;
    for (uint32_t i = 0; i < store_.arity(pair.left); ++i) tau = add_values(tau, args[i]);
    if (is_large(pair)) {
      budget_.poll(64);
      memo_[pair_key(pair.left, pair.right)] = tau;
    }
    return tau;
  };
  // Pairs seldom recur between literals, and keeping them all would take quadratic memory.
  constexpr size_t kPairsKept = 1 << 16;
  if (memo_.size() > kPairsKept) memo_.clear();
  return fold_.run(store_, terms, known, combine);
}

Value uncut_value(const Problem& problem, const Pairing& pairing, Budget& budget) {
  if (problem.criteria.measure == Measure::kSize) return static_cast<Value>(pairing.size());
  CommonTau common_tau(problem.store, budget);
  Value value = 0;
  for (const Match match : pairing) value = add_values(value, common_tau(problem.literals(match)));
  return checked(value);
}

template <class Weight>
bool fill_tau_matrix(const TermStore& store, const Goal& rows, const Goal& columns,
                     WeightMatrix<Weight>& matrix, Budget& budget) {
  if (std::optional<PathIndex> index = index_paths(store, rows, columns, budget)) {
    for (const TermId row : rows) {
      if (!budget.step(columns.size())) return false;
      index->add_paths(row, matrix.add_row());
    }
    return true;
  }
  CommonTau common_tau(store, budget);
  try {
    for (const TermId row : rows) {
      Weight* weights = matrix.add_row();
      for (size_t j = 0; j < columns.size(); ++j) {
        if (!budget.step()) return false;
        weights[j] = static_cast<Weight>(checked(common_tau({row, columns[j]})));
      }
    }
  } catch (const LimitReached&) {
    return false;
  }
  return true;
}

template bool fill_tau_matrix(const TermStore&, const Goal&, const Goal&, WeightMatrix<uint16_t>&,
                              Budget&);
template bool fill_tau_matrix(const TermStore&, const Goal&, const Goal&, WeightMatrix<uint64_t>&,
                              Budget&);

}  // namespace generalize
