// Finds good multipliers for the relaxation, and with them a fractional answer to branch on and to
// round. Any multipliers give a true bound, so no proof depends on this file. ../optimizer.h
// defines the words.
#pragma once

#include <array>

#include "algorithms/cutting/model/residual.h"
#include "base/containers/array.h"
#include "solvers/soft_matching.h"

namespace generalize::cutting {

// A subproblem hands these down to its children, whose best multipliers are near its own.
struct Multipliers {
  static Multipliers none(const PairTable& table);

  Unleased<float> links;  // They are indexed as the table numbers the links.
  // These are the potentials of the two soft matchings, of literals and of terms.
  std::array<Unleased<float>, 2> literals;
  std::array<Unleased<float>, 2> terms;
  // This is μ, the multiplier of the limit on the number of variables.
  float variable = 0;
  // It is 0 before the first use.
  float temperature = 0;
};

class Smoothing {
 public:
  Smoothing(const PairTable& table, const Residual& residual, bool counts_variables,
            Budget& budget);

  // Call it whenever the residual has been built.
  void load(const Multipliers& multipliers, const Decisions& decisions);
  void store(Multipliers& multipliers) const;

  // Computes the fractional answer at the current multipliers, and moves them one step.
  void iterate(Demand demand);
  void cool();
  bool is_cold() const { return temperature_ <= lowest_temperature_; }

  // Gives how far the value of the fractional answer is above the demand, less the cost of its
  // excess variables. If that is positive, no multipliers are likely to close the subproblem.
  float surplus(Demand demand) const;
  // Gives for each link how much its literal cuts at its site in the fractional answer.
  Span<float> usage() const { return usage_; }

  Span<float> link_multipliers() const { return multipliers_; }
  float variable_multiplier() const { return variable_multiplier_; }
  SoftMatching& literals() { return literals_; }
  SoftMatching& variables() { return variables_; }

 private:
  void set_step_sizes();
  void pair_literals();
  void match_variables(Demand demand);
  void average_usage();
  void move_multipliers();
  void normalize();

  const PairTable& table_;
  const Residual& residual_;
  bool counts_variables_;
  Budget& budget_;
  float first_temperature_;
  float lowest_temperature_;
  float temperature_ = 0;
  float variable_multiplier_ = 0;
  float variable_velocity_ = 0;
  float variable_count_ = 0;
  SoftMatching literals_;
  SoftMatching variables_;

  // These have an item for each link. Sites are indexes into Residual::open.
  Array<uint32_t> site_of_link_;
  Array<float> multipliers_;
  Array<float> velocities_;
  Array<float> step_sizes_;
  Array<float> usage_;
  Array<float> log_usage_;
  // These have an item for each way.
  Array<float> scores_;
  Array<float> shares_;
  // For each open site it holds the logarithm of its share, except within normalize().
  Array<float> sums_;
};

}  // namespace generalize::cutting
