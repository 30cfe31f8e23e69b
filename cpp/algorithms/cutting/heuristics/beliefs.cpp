// Reinforced belief propagation. An answer is given a weight that grows exponentially with its
// score. Each sweep estimates the chance of each pair of literals and of each cut, given what all
// others want. Later sweeps favour the pairs that are likely already, so that the estimates settle
// on one answer. Unlike the relaxation, it rewards literals for agreeing on few sites, which is why
// its estimates round better.
#include "algorithms/cutting/heuristics/beliefs.h"

#include <algorithm>
#include <cmath>

#include "algorithms/cutting/model/rounding.h"
#include "base/containers/polled.h"
#include "solvers/matching_beliefs.h"

namespace generalize::cutting {
namespace {

// The weight of an answer is multiplied by e to these powers: for a point of value, for a point
// that must not be lost, and for a variable saved. Higher ones single out the best answers, and get
// stuck sooner.
constexpr double kValueExponent = 7;
constexpr double kFixedValueExponent = 30;
constexpr double kVariableExponent = 6.5;
constexpr double kVariableExponentIfInjective = 4;
constexpr double kFirstPermitIfInjective = 0.1;

// These keep every number finite, and every divisor above zero.
constexpr double kHighestExponent = 200;
constexpr double kHeaviest = 1e100;
constexpr double kLightest = 1e-100;
constexpr double kLeastPermit = 1e-12;
constexpr double kLeastDoubt = 1e-4;

// Rounding more candidates than this would overrun a time limit noticeably.
constexpr size_t kMostCandidatesPastLimit = 1 << 14;

class Beliefs {
 public:
  Beliefs(const PairTable& table, const Residual& residual, const Required& required,
          bool counts_variables, Budget& budget)
      : table_(table),
        residual_(residual),
        required_(required),
        value_exponent_(counts_variables ? kFixedValueExponent : kValueExponent),
        variable_weight_(!counts_variables ? 1
                         : table.injective ? std::exp(-kVariableExponentIfInjective)
                                           : std::exp(-kVariableExponent)),
        budget_(budget),
        cuts_(budget, residual.cuts.size()),
        users_(budget, residual.table_links.size()),
        ways_(budget, residual.values.size()),
        supports_(budget, residual.open.size()),
        literals_(budget),
        variables_(budget) {
    polled_loop(cuts_.size(), budget, [&](size_t i) {
      for (uint32_t side = 0; side < 2; ++side) {
        uint32_t& user = cuts_[i].users[side] = residual.cuts[i].links[side];
        if (user < Residual::kFirstLink) {
          user = users_.size();
          users_.push_back({});
        }
        users_[user] = {residual.cuts[i].open, side, 0, 0};
      }
    });
    polled_loop(residual.candidates.size(), budget, [&](size_t i) {
      const Residual::Candidate& candidate = residual.candidates[i];
      const uint32_t end = candidate.root + 1 + 2 * (candidate.end_fork - candidate.first_fork);
      double value = 0;
      for (uint32_t k = candidate.root; k < end; ++k)
        value += static_cast<double>(residual.values[k]);
      value_exponent_ = std::min(value_exponent_, kHighestExponent / std::max(value, 1.0));
    });
  }

  // Gives for each open site how many cuts are expected there. At a limit it gives the estimate so
  // far.
  Array<float> estimate(GuessSchedule schedule, Random& random) {
    start(schedule.noise, random);
    for (uint32_t sweep = 0; sweep < schedule.sweeps && budget_.step(); ++sweep) {
      weigh_candidates(std::expm1(schedule.reinforcement * sweep / schedule.sweeps));
      share_out();
      weigh_sites();
    }
    Array<float> expected(budget_, residual_.open.size());
    polled_loop(cuts_.size(), budget_, [&](size_t i) {
      expected[residual_.cuts[i].open] += static_cast<float>(chance_of_cut(i));
    });
    return expected;
  }

 private:
  struct Cut {
    std::array<uint32_t, 2> users;
    // This is the message from its site: the chance that the cut is allowed, discounted by its
    // cost.
    double permit;
  };
  // A site as used by one literal. The literal takes one candidate, so its cuts there exclude each
  // other.
  struct User {
    uint32_t open;
    uint32_t side;
    double chance;
    // This is the message to its site: the factor by which it favours a variable there.
    double support;
  };
  struct Way {
    double weight;
    // This is the weight with the permits of its cuts, summed over both ways of each fork.
    double total;
    double chance;
  };

  double chance_of_cut(size_t i) const { return ways_[residual_.cuts[i].parent].chance; }

  void start(double noise, Random& random) {
    constexpr uint32_t kLevels = 1 << 16;
    polled_loop(ways_.size(), budget_, [&](size_t i) {
      // Without noise, answers that are equally good would stay in balance.
      const double exponent = value_exponent_ * static_cast<double>(residual_.values[i]) +
                              noise * random.below(kLevels) / kLevels;
      ways_[i] = {std::exp(exponent), 0, 0};
    });
    const double permit = variable_weight_ * (table_.injective ? kFirstPermitIfInjective : 1);
    polled_loop(cuts_.size(), budget_, [&](size_t i) { cuts_[i].permit = permit; });
    literals_.reset({required_[0].size(), required_[1].size()}, residual_.candidates.size());
    polled_loop(residual_.candidates.size(), budget_,
                [&, must = std::exp(kFixedValueExponent)](size_t i) {
                  const Residual::Candidate& candidate = residual_.candidates[i];
                  literals_.add_edge({candidate.match.left, candidate.match.right});
                  for (size_t side = 0; side < 2; ++side) {
                    if (required_[side][literal_of(candidate.match, side)] != 0)
                      ways_[candidate.root].weight *= must;
                  }
                });
    variables_.reset({table_.term_counts[0], table_.term_counts[1]}, residual_.open.size());
    polled_loop(residual_.open.size(), budget_, [&](size_t i) {
      variables_.add_edge(table_.sites[residual_.open[i].site].term_numbers);
    });
  }

  // Passes weights up from the cuts to the candidates, which then compete for their literals.
  void weigh_candidates(double favour) {
    const auto scale = [&](uint32_t way, double factor) {
      double& total = ways_[way].total;
      total = std::min(std::max(total * factor, kLightest), kHeaviest);
    };
    polled_loop(ways_.size(), budget_, [&](size_t i) { ways_[i].total = ways_[i].weight; });
    polled_loop(cuts_.size(), budget_,
                [&](size_t i) { scale(residual_.cuts[i].parent, cuts_[i].permit); });
    polled_loop(residual_.forks.size(), budget_, [&](size_t i) {
      const auto [parent, first] = residual_.forks[residual_.forks.size() - 1 - i];
      scale(parent, ways_[first].total + ways_[first + 1].total);
    });
    polled_loop(residual_.candidates.size(), budget_, [&](size_t i) {
      const Way& root = ways_[residual_.candidates[i].root];
      literals_.set_odds(i, root.total * (1 + favour * root.chance));
    });
    literals_.update();
  }

  // Passes chances down from the candidates to their ways.
  void share_out() {
    polled_loop(residual_.candidates.size(), budget_, [&](size_t i) {
      ways_[residual_.candidates[i].root].chance = literals_.chance(i);
    });
    polled_loop(residual_.forks.size(), budget_, [&](size_t i) {
      const auto [parent, first] = residual_.forks[i];
      Way& one = ways_[first];
      Way& other = ways_[first + 1];
      const double scale = ways_[parent].chance / (one.total + other.total);
      one.chance = scale * one.total;
      other.chance = scale * other.total;
    });
  }

  // The users of a site in one goal are independent. But each cut has a user in both goals, so the
  // site is only as much wanted as the weaker side wants it.
  void weigh_sites() {
    polled_loop(users_.size(), budget_,
                [&](size_t i) { users_[i].chance = users_[i].support = 0; });
    polled_loop(cuts_.size(), budget_, [&](size_t i) {
      const double chance = chance_of_cut(i);
      const double wish = chance / cuts_[i].permit;
      for (const uint32_t user : cuts_[i].users) {
        users_[user].chance += chance;
        users_[user].support += wish;
      }
    });
    supports_.assign(supports_.size(), {1, 1});
    polled_loop(users_.size(), budget_, [&](size_t i) {
      User& user = users_[i];
      user.support = 1 + user.support / std::max(1 - user.chance, kLeastDoubt);
      double& support = supports_[user.open][user.side];
      support = std::min(support * user.support, kHeaviest);
    });
    if (table_.injective) {
      polled_loop(supports_.size(), budget_, [&](size_t i) {
        variables_.set_odds(i, variable_weight_ * (std::min(supports_[i][0], supports_[i][1]) - 1));
      });
      variables_.update();
    }
    polled_loop(cuts_.size(), budget_, [&](size_t i) {
      Cut& cut = cuts_[i];
      const uint32_t open = residual_.cuts[i].open;
      const double by_others = std::min(supports_[open][0] / users_[cut.users[0]].support,
                                        supports_[open][1] / users_[cut.users[1]].support);
      const double alone = variable_weight_ * variables_.vacancy(open);
      cut.permit = std::max(alone * by_others / (1 + alone * (by_others - 1)), kLeastPermit);
    });
  }

  const PairTable& table_;
  const Residual& residual_;
  const Required& required_;
  double value_exponent_;
  double variable_weight_;
  Budget& budget_;
  Array<Cut> cuts_;
  Array<User> users_;
  Array<Way> ways_;
  // For each open site and each goal, it holds the product of the supports of the users.
  Array<std::array<double, 2>> supports_;
  MatchingBeliefs literals_;
  MatchingBeliefs variables_;
};

}  // namespace

uint32_t guess(const PairTable& table, const Aim& aim, Incumbent<Answer>& best, Work work,
               GuessSchedule schedule, Random& random, Budget& budget) {
  const auto goes_on = [&] { return best.value() < aim.ceiling && !budget.stopped(); };
  if (!goes_on()) return 0;
  const Work start = budget.work();
  uint32_t gains = 0;
  try {
    Decisions decisions = Decisions::none(table);
    Residual residual(table, budget);
    if (!residual.build(decisions) || residual.open.empty() || !goes_on()) return 0;
    Beliefs beliefs(table, residual, decisions.required, aim.counts_variables(), budget);
    Rounding rounding(table, residual, aim, best, budget);
    do {
      const Array<float> expected = beliefs.estimate(schedule, random);
      if (budget.stopped() && residual.candidates.size() > kMostCandidatesPastLimit) break;
      gains += rounding.offer(expected, decisions) ? 1 : 0;
    } while (budget.work() - start < work && goes_on());
  } catch (const OverMemoryLimit&) {
    // Other threads may be searching, and an exception would cancel them.
  }
  return gains;
}

}  // namespace generalize::cutting
