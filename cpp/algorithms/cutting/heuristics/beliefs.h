// Estimates which open nodes are variables of a good answer. It proves nothing.
#pragma once

#include <array>
#include <vector>

#include "algorithms/cutting/model/residual.h"
#include "base/random.h"
#include "solvers/soft_matching.h"

namespace generalize::cutting {

class Beliefs {
 public:
  struct Schedule {
    uint32_t sweeps;
    double noise;  // the most that chance adds to the logarithm of a weight
    double trust;  // the logarithm of the favour that a certain pair has at the end
  };
  // The first settles soon. The second takes longer, and ends elsewhere each time.
  static constexpr Schedule kDirect{24, 0.2, 4};
  static constexpr Schedule kRoaming{40, 1.5, 2};

  static size_t bytes(const Residual& residual);

  Beliefs(const PairTable& table, const Residual& residual, bool counts_variables, Budget& budget);

  // For each open node, how many cuts are expected there. Each sweep is a step of the budget, and
  // a stop gives the estimate so far. Throws LimitReached if the budget has stopped already.
  std::vector<float> estimate(Schedule schedule, Random& random);

 private:
  // A need or a fork.
  struct Use {
    uint32_t group;
    uint32_t open;
    std::array<uint32_t, 2> users;
    double ease;    // the chance that a cut here is allowed, discounted if it is a new variable
    double chance;  // that it is cut
  };
  // A node as used by one literal, whose uses exclude each other.
  struct User {
    uint32_t open;
    uint32_t side;
    double chance;
    double pull;  // the factor by which it favours the node being a variable
  };
  struct Group {
    double weight;
    double total;  // with all that it needs, and all ways through its forks
    double chance;
  };

  void start(double noise, Random& random);
  void weigh_options(double trust);
  void share_out();
  void weigh_nodes();

  const PairTable& table_;
  const Residual& residual_;
  bool injective_;
  double value_exponent_;
  double variable_weight_;
  Budget& budget_;
  Lease lease_;
  std::vector<Use> uses_;  // the needs, then the forks
  std::vector<User> users_;
  std::vector<Group> groups_;
  std::vector<std::array<double, 2>> pulls_;  // on each open node, from each goal
  SoftMatching literals_;
  SoftMatching variables_;
};

}  // namespace generalize::cutting
