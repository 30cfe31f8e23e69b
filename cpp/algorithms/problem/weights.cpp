// The τ of a pair is the number of rooted paths that both terms have. So a large matrix is filled
// from an index of the columns' paths: each path of a row adds one to every column that has it.
#include "algorithms/problem/weights.h"

#include <algorithm>

#include "algorithms/problem/best_form.h"
#include "base/lists.h"

namespace generalize {
namespace {

// Below this τ a plain walk is cheaper than a lookup.
constexpr Value kMemoFromTau = 24;
constexpr size_t kIndexFromCells = 256;
constexpr size_t kBytesPerPath = 96;

class PathIndex {
 public:
  PathIndex(const TermStore& store, const Goal& columns, Budget& budget)
      : store_(store), budget_(budget), lease_(budget), width_(columns.size()) {
    std::vector<std::pair<uint32_t, uint32_t>> occurrences;
    for (uint32_t column = 0; column < width_; ++column) {
      walk(
          columns[column], [&](Numbering& keys, uint64_t key) { return keys(key); },
          [&](uint32_t path) { occurrences.emplace_back(path, column); });
    }
    holders_ = Lists<uint32_t>::gather(paths_.size(), budget, [&](auto&& add) {
      for (const auto& [path, column] : occurrences) {
        budget.poll();
        add(path, column);
      }
    });
    make_common_paths_dense();
  }

  template <class Weight>
  void add_paths(TermId row, Weight* __restrict weights) {
    const auto find = [](const Numbering& keys, uint64_t key) {
      const uint32_t* number = keys.find(key);
      return number != nullptr ? *number : kNone;
    };
    walk(row, find, [&](uint32_t path) {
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

  // A path is a place and the symbol there. A place is the root, or an argument of a path.
  template <class Number, class Visit>
  void walk(TermId root, Number&& number, Visit&& visit) {
    stack_.assign(1, {root, kNone});
    while (!stack_.empty()) {
      budget_.poll(64);
      const auto [term, place] = stack_.back();
      stack_.pop_back();
      const uint32_t path = number(paths_, pair_key(place, store_.symbol(term)));
      if (path == kNone) continue;
      visit(path);
      for (uint32_t i = 0; i < store_.arity(term); ++i) {
        if (store_.is_variable(store_.arg(term, i))) continue;
        const uint32_t below = number(places_, pair_key(path, i));
        if (below != kNone) stack_.emplace_back(store_.arg(term, i), below);
      }
    }
  }

  void make_common_paths_dense() {
    dense_row_.assign(paths_.size(), kNone);
    for (uint32_t path = 0; path < paths_.size(); ++path) {
      budget_.poll();
      if (holders_[path].size() * kDenseShare < width_) continue;
      budget_.poll(width_);
      lease_.grow(2 * width_);
      const size_t offset = dense_.size();
      dense_row_[path] = static_cast<uint32_t>(offset / width_);
      dense_.resize(offset + width_);
      for (const uint32_t column : holders_[path]) dense_[offset + column] = 1;
    }
  }

  const TermStore& store_;
  Budget& budget_;
  Lease lease_;
  size_t width_;
  Numbering paths_;
  Numbering places_;
  std::vector<std::pair<TermId, uint32_t>> stack_;
  Lists<uint32_t> holders_;  // the columns that have each path
  std::vector<uint32_t> dense_row_;
  std::vector<uint8_t> dense_;
};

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
  // The index unfolds terms into trees, which heavy sharing rules out.
  const auto paths = static_cast<size_t>(store.tau(columns));
  const size_t cells = rows.size() * columns.size();
  const size_t index_bytes = bytes_for(paths, kBytesPerPath);
  if (store.laws() == nullptr && cells >= kIndexFromCells && paths / 16 <= cells + store.size() &&
      paths < UINT32_MAX / 2 && budget.fits(2 * index_bytes)) {
    const Lease lease(budget, index_bytes);
    PathIndex index(store, columns, budget);
    for (const TermId row : rows) {
      if (!budget.step(columns.size())) return false;
      index.add_paths(row, matrix.add_row());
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
