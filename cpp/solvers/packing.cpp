// The revised simplex method, with a dense inverse of the basis and Dantzig's rule. The slack basis
// is feasible, so there is one phase. Capacities are perturbed, against cycling.
//
// Bounds rest on the dual solution alone. It is rounded, and raised until it covers every column in
// integer arithmetic, so an error in floating point can weaken a bound but not make it wrong.
#include "solvers/packing.h"

#include <algorithm>
#include <cmath>

#include "base/containers/polled.h"
#include "base/random.h"

namespace generalize {
namespace {

constexpr double kTolerance = 1e-7;
constexpr double kPerturbation = 1e-4;
constexpr size_t kSlackColumn = SIZE_MAX;

class Simplex {
 public:
  Simplex(const PackingProgram& program, Budget& budget)
      : program_(program),
        budget_(budget),
        rows_(program.capacities.size()),
        inverse_(budget, cells_for(rows_, rows_)),
        amounts_(budget),
        basis_(budget, rows_, kSlackColumn),
        duals_(budget, rows_),
        direction_(budget, rows_) {
    Random random;
    for (size_t row = 0; row < rows_; ++row) {
      inverse_[row * rows_ + row] = 1;
      amounts_.push_back(program.capacities[row] +
                         kPerturbation * (1 + random.below(1024) / 1024.0));
    }
  }

  const Array<double>& duals() const { return duals_; }
  void get_amounts(Array<double>& amounts) const {
    amounts.assign(program_.columns.size(), 0);
    for (size_t row = 0; row < rows_; ++row) {
      if (basis_[row] != kSlackColumn) amounts[basis_[row]] = amounts_[row];
    }
  }

  // False if no column and no slack improves.
  bool pivot() {
    double gain = kTolerance;
    Span<uint32_t> entering(nullptr, 0);
    size_t number = kSlackColumn;
    uint32_t slack = 0;
    for (uint32_t row = 0; row < rows_; ++row) {
      if (-duals_[row] <= gain) continue;
      gain = -duals_[row];
      slack = row;
      entering = {&slack, 1};
    }
    budget_.poll(program_.columns.item_count() / 2);
    polled_loop(program_.columns.size(), budget_, [&](size_t column) {
      auto reduced = static_cast<double>(program_.weights[column]);
      for (const uint32_t row : program_.columns[column]) reduced -= duals_[row];
      if (reduced <= gain) return;
      gain = reduced;
      number = column;
      entering = program_.columns[column];
    });
    return !entering.empty() && enter(number, entering, gain);
  }

 private:
  bool enter(size_t number, Span<uint32_t> column, double gain) {
    size_t leaving = rows_;
    for (size_t row = 0; row < rows_; ++row) {
      direction_[row] = 0;
      for (const uint32_t used : column) direction_[row] += inverse_[row * rows_ + used];
      if (direction_[row] <= kTolerance) continue;
      if (leaving == rows_ ||
          amounts_[row] * direction_[leaving] < amounts_[leaving] * direction_[row])
        leaving = row;
    }
    if (leaving == rows_) return false;
    basis_[leaving] = number;
    double* const pivot_row = &inverse_[leaving * rows_];
    amounts_[leaving] /= direction_[leaving];
    for (size_t k = 0; k < rows_; ++k) {
      pivot_row[k] /= direction_[leaving];
      duals_[k] += gain * pivot_row[k];
    }
    for (size_t row = 0; row < rows_; ++row) {
      const double factor = direction_[row];
      if (row == leaving || factor == 0) continue;
      budget_.poll(rows_);
      amounts_[row] -= factor * amounts_[leaving];
      double* const changed = &inverse_[row * rows_];
      for (size_t k = 0; k < rows_; ++k) changed[k] -= factor * pivot_row[k];
    }
    return true;
  }

  const PackingProgram& program_;
  Budget& budget_;
  size_t rows_;
  Array<double> inverse_;
  Array<double> amounts_;  // of the basic columns
  Array<size_t> basis_;
  Array<double> duals_;
  Array<double> direction_;
};

}  // namespace

std::optional<Unleased<int64_t>> packing_prices(const PackingProgram& program, int64_t scale,
                                                uint64_t operations, Budget& budget,
                                                Array<double>* amounts) {
  const size_t rows = program.capacities.size();
  const uint64_t per_pivot = 1 + pairs_of(rows, rows) / 4 + program.columns.item_count();
  Simplex simplex(program, budget);
  for (uint64_t pivots = operations / per_pivot; simplex.pivot(); --pivots) {
    if (pivots == 0 || !budget.step()) return std::nullopt;
  }
  if (amounts != nullptr) simplex.get_amounts(*amounts);
  int64_t heaviest = 0;
  for (const int64_t weight : program.weights) heaviest = std::max(heaviest, weight);
  Unleased<int64_t> prices;
  for (const double dual : simplex.duals()) {
    const double useful = dual > 0 ? std::min(dual, static_cast<double>(heaviest)) : 0;
    prices.push_back(std::llround(useful * static_cast<double>(scale)));
  }
  polled_loop(program.columns.size(), budget, [&](size_t column) {
    int64_t missing = scale * program.weights[column];
    for (const uint32_t row : program.columns[column]) missing -= prices[row];
    prices[program.columns[column][0]] += std::max<int64_t>(missing, 0);
  });
  return prices;
}

}  // namespace generalize
