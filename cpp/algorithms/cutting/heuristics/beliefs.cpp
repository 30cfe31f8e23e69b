// Belief propagation. An answer is given a weight that grows exponentially with its score. Each
// sweep estimates the chance of each pair of literals and of each cut, given what all others want.
// Later sweeps favour the pairs that are likely already, so that the estimates settle on one
// answer.
#include "algorithms/cutting/heuristics/beliefs.h"

#include <algorithm>
#include <cmath>

#include "base/polled.h"

namespace generalize::cutting {
namespace {

// Logarithms of weights: of a point of value, of one that is held, and of a variable saved.
constexpr double kValueExponent = 7;
constexpr double kHeldValueExponent = 30;
constexpr double kVariableExponent = 6.5;
constexpr double kVariableExponentIfInjective = 4;
constexpr double kFirstEaseIfInjective = 0.1;

// These keep every number finite, and every divisor above zero.
constexpr double kHighestExponent = 200;
constexpr double kHeaviest = 1e100;
constexpr double kLeastEase = 1e-12;
constexpr double kLeastDoubt = 1e-4;

}  // namespace

size_t Beliefs::bytes(const Residual& residual) {
  return (sizeof(Use) + 2 * sizeof(User)) * (residual.needs.size() + residual.forks.size()) +
         sizeof(Group) * residual.worths.size() +
         96 * (residual.options.size() + residual.open.size()) + 8 * residual.table_slots.size();
}

Beliefs::Beliefs(const PairTable& table, const Residual& residual, bool counts_variables,
                 Budget& budget)
    : table_(table),
      residual_(residual),
      injective_(table.problem.criteria.injective),
      value_exponent_(counts_variables ? kHeldValueExponent : kValueExponent),
      variable_weight_(!counts_variables ? 1
                       : injective_      ? std::exp(-kVariableExponentIfInjective)
                                         : std::exp(-kVariableExponent)),
      budget_(budget),
      lease_(budget, bytes(residual)) {
  // One more node stands for all that are variables already. Slot 0 is its user.
  const auto settled = static_cast<uint32_t>(residual.open.size());
  const size_t use_count = residual.needs.size() + residual.forks.size();
  users_.reserve(residual.table_slots.size() + use_count);
  users_.push_back({settled, 0, 0, 0});
  polled_loop(settled, budget, [&](size_t i) {
    users_.resize(residual.open[i].end_slot, {static_cast<uint32_t>(i), 0, 0, 0});
  });
  uses_.reserve(use_count);
  const auto add_use = [&](uint32_t group, Residual::Slots slots) {
    const uint32_t open = users_[std::max(slots[0], slots[1])].open;
    for (uint32_t side = 0; side < 2 && open != settled; ++side) {
      if (slots[side] == 0) {
        slots[side] = users_.size();
        users_.push_back({open, side, 0, 0});
      }
      users_[slots[side]].side = side;
    }
    uses_.push_back({group, open, slots, 0, 0});
  };
  polled_loop(residual.needs.size(), budget,
              [&](size_t i) { add_use(residual.needs[i].group, residual.needs[i].slots); });
  polled_loop(residual.forks.size(), budget,
              [&](size_t i) { add_use(residual.forks[i].group, residual.forks[i].slots); });

  polled_loop(residual.options.size(), budget, [&](size_t i) {
    const Residual::Option& option = residual.options[i];
    auto worth = static_cast<double>(residual.worths[option.group]);
    for (uint32_t k = option.first_fork; k < option.end_fork; ++k) {
      worth += static_cast<double>(residual.worths[residual.forks[k].inner]);
    }
    value_exponent_ = std::min(value_exponent_, kHighestExponent / std::max(worth, 1.0));
  });
}

std::vector<float> Beliefs::estimate(Schedule schedule, Random& random) {
  budget_.poll_or_throw();
  start(schedule.noise, random);
  for (uint32_t sweep = 0; sweep < schedule.sweeps && budget_.step(); ++sweep) {
    weigh_options(std::expm1(schedule.trust * sweep / schedule.sweeps));
    share_out();
    weigh_nodes();
  }
  std::vector<float> cuts = polled_vector(residual_.open.size() + 1, 0.0F, budget_);
  polled_loop(uses_.size(), budget_,
              [&](size_t i) { cuts[uses_[i].open] += static_cast<float>(uses_[i].chance); });
  cuts.pop_back();
  return cuts;
}

void Beliefs::start(double noise, Random& random) {
  constexpr uint32_t kLevels = 1 << 16;
  groups_.clear();
  groups_.reserve(residual_.worths.size());
  polled_loop(residual_.worths.size(), budget_, [&](size_t g) {
    // Without noise, answers that are equally good would stay in balance.
    const double exponent = value_exponent_ * static_cast<double>(residual_.worths[g]) +
                            noise * random.below(kLevels) / kLevels;
    groups_.push_back({std::exp(exponent), 0, 0});
  });
  const double ease = variable_weight_ * (injective_ ? kFirstEaseIfInjective : 1);
  polled_loop(uses_.size(), budget_, [&](size_t i) {
    uses_[i].ease = uses_[i].open == residual_.open.size() ? 1 : ease;
    uses_[i].chance = 0;
  });
  literals_.reset({table_.problem.left.size(), table_.problem.right.size()},
                  residual_.options.size());
  polled_loop(residual_.options.size(), budget_, [&](size_t i) {
    const Match match = table_.candidates[residual_.options[i].candidate].match;
    literals_.add_edge({match.left, match.right});
  });
  variables_.reset({table_.term_counts[0], table_.term_counts[1]}, residual_.open.size());
  polled_loop(residual_.open.size(), budget_,
              [&](size_t i) { variables_.add_edge(table_.nodes[residual_.open[i].node].sides); });
  polled_assign(pulls_, residual_.open.size() + 1, {1, 1}, budget_);
}

// From the cuts up to the pairs of literals, which then compete.
void Beliefs::weigh_options(double trust) {
  const size_t needs = residual_.needs.size();
  const size_t forks = residual_.forks.size();
  polled_loop(groups_.size(), budget_, [&](size_t g) { groups_[g].total = groups_[g].weight; });
  polled_loop(needs, budget_, [&](size_t i) { groups_[uses_[i].group].total *= uses_[i].ease; });
  polled_loop(forks, budget_, [&](size_t i) {
    const size_t k = forks - 1 - i;
    const Residual::Fork& fork = residual_.forks[k];
    double& total = groups_[fork.group].total;
    total = std::min(total * (uses_[needs + k].ease + groups_[fork.inner].total), kHeaviest);
  });
  polled_loop(residual_.options.size(), budget_, [&](size_t i) {
    const Group& literal = groups_[residual_.options[i].group];
    literals_.set_odds(i, literal.total * (1 + trust * literal.chance));
  });
  literals_.update(budget_);
  polled_loop(residual_.options.size(), budget_, [&](size_t i) {
    groups_[residual_.options[i].group].chance = i < residual_.paired ? 1 : literals_.chance(i);
  });
}

// From the pairs of literals down to their cuts.
void Beliefs::share_out() {
  const size_t needs = residual_.needs.size();
  polled_loop(residual_.forks.size(), budget_, [&](size_t k) {
    Use& use = uses_[needs + k];
    Group& inner = groups_[residual_.forks[k].inner];
    const double scale = groups_[use.group].chance / (use.ease + inner.total);
    inner.chance = scale * inner.total;
    use.chance = scale * use.ease;
  });
  polled_loop(needs, budget_, [&](size_t i) { uses_[i].chance = groups_[uses_[i].group].chance; });
}

// The users of a node in one goal are independent. But each cut has a user in both goals, so the
// node is only as much wanted as the weaker side wants it.
void Beliefs::weigh_nodes() {
  polled_loop(users_.size(), budget_, [&](size_t i) { users_[i].chance = users_[i].pull = 0; });
  polled_loop(uses_.size(), budget_, [&](size_t i) {
    const Use& use = uses_[i];
    const double wish = use.chance / use.ease;
    for (const uint32_t user : use.users) {
      users_[user].chance += use.chance;
      users_[user].pull += wish;
    }
  });
  polled_loop(pulls_.size(), budget_, [&](size_t i) { pulls_[i] = {1, 1}; });
  polled_loop(users_.size(), budget_, [&](size_t i) {
    User& user = users_[i];
    user.pull = 1 + user.pull / std::max(1 - user.chance, kLeastDoubt);
    double& pull = pulls_[user.open][user.side];
    pull = std::min(pull * user.pull, kHeaviest);
  });
  if (injective_) {
    polled_loop(residual_.open.size(), budget_, [&](size_t i) {
      variables_.set_odds(i, variable_weight_ * (std::min(pulls_[i][0], pulls_[i][1]) - 1));
    });
    variables_.update(budget_);
  }
  polled_loop(uses_.size(), budget_, [&](size_t i) {
    Use& use = uses_[i];
    if (use.open == residual_.open.size()) return;
    const double by_others = std::min(pulls_[use.open][0] / users_[use.users[0]].pull,
                                      pulls_[use.open][1] / users_[use.users[1]].pull);
    const double alone = variable_weight_ * variables_.vacancy(use.open);
    use.ease = std::max(alone * by_others / (1 + alone * (by_others - 1)), kLeastEase);
  });
}

}  // namespace generalize::cutting
