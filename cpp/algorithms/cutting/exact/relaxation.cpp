// The rule "a literal may cut a node only if that node is a variable" is dropped for a price on
// each slot. What remains falls in two: a matching of literals, in which each pair pays for its
// cheapest cuts; and a choice of variables, each of which earns the prices of its slots. Under
// injectivity that choice is a matching too. A limit on the number of variables has its own price.
//
// Prices move by subgradient steps in floating point, but each bound is summed in integers: so
// rounding can weaken a bound and never falsify it.
#include "algorithms/cutting/exact/relaxation.h"

#include <algorithm>

#include "base/polled.h"

namespace generalize::cutting {
namespace {

constexpr int64_t kFinestUnit = int64_t{1} << 20;
// The values of an answer may add up to kMaxValue. Each kind of price stays under this in all.
constexpr int64_t kMostSpent = kMaxValue / 8;

constexpr float kMomentum = 0.7F;
constexpr float kMomentumIfInjective = 0.85F;
// A step aims just below the demand. If that is far, it would overshoot: it then aims below the
// best bound by a reach that grows with success. These two are in points of the score.
constexpr float kOvershoot = 0.2F;
constexpr float kLeastReach = 3;
constexpr float kFirstReach = 0.2F;  // of the way to the demand
constexpr float kReachStep = 0.1F;
// Under injectivity, in points of value.
constexpr float kFirstTermPrice = 0.5F;
constexpr float kFirstVariablePrice = 0.25F;
constexpr float kVariablePriceStep = 1.2F;

}  // namespace

Relaxation::Relaxation(const PairTable& table, const Residual& residual, bool counts_variables,
                       Value ceiling, Budget& budget)
    : table_(table),
      residual_(residual),
      injective_(table.problem.criteria.injective),
      counts_variables_(counts_variables),
      budget_(budget) {
  const auto items = static_cast<int64_t>(table.slot_count() + table.nodes.size());
  highest_price_ = static_cast<float>(kMostSpent) / static_cast<float>(items);
  const int64_t largest_unit = std::max<int64_t>(1, kMostSpent / std::max<Value>(1, ceiling));
  if (injective_) {
    unit_ = std::min(kFinestUnit, largest_unit);
    grain_ = static_cast<float>(unit_);
  } else {
    // Pairing one more required literal outweighs every price.
    unit_ = std::min(kFinestUnit * items, largest_unit);
    grain_ = static_cast<float>(std::max<int64_t>(1, unit_ / items));
  }
}

void Relaxation::load(Prices& prices) {
  const size_t slots = residual_.table_slots.size();
  const size_t opens = residual_.open.size();
  literals_.reset(table_.problem.right.size(), residual_.options.size());
  polled_loop(residual_.options.size() - residual_.paired, budget_, [&](size_t i) {
    const Match match = table_.candidates[residual_.options[residual_.paired + i].candidate].match;
    literals_.add_edge(match.left, match.right);
  });
  variables_.reset(injective_ ? table_.term_counts[1] : 0, injective_ ? opens : 0);
  polled_assign(open_of_slot_, slots, 0, budget_);
  for (uint32_t i = 0; i < opens; ++i) {
    budget_.poll(8);
    const auto [node, first, end] = residual_.open[i];
    if (injective_) variables_.add_edge(table_.nodes[node].sides[0], table_.nodes[node].sides[1]);
    std::fill(open_of_slot_.begin() + first, open_of_slot_.begin() + end, i);
  }
  for (std::vector<float>* array : {&prices_, &used_, &granted_, &direction_, &usage_}) {
    polled_assign(*array, slots, 0, budget_);
  }
  polled_assign(rounded_, slots, 0, budget_);
  polled_assign(scores_, residual_.worths.size(), 0, budget_);
  polled_assign(active_, residual_.worths.size(), 0, budget_);
  polled_assign(gains_, opens, 0, budget_);
  polled_assign(is_cut_, opens, 0, budget_);
  cut_.clear();

  if (prices.slots.empty()) {
    start(prices);
  } else {
    variable_price_ = static_cast<int64_t>(prices.variable);
    for (size_t i = 1; i < slots; ++i) prices_[i] = prices.slots[residual_.table_slots[i]];
    if (!injective_) {
      for (const Residual::Open& open : residual_.open) normalize(open);
    }
  }
  reach_ = prices.reach;
  solves_ = granted_count_ = 0;
}

void Relaxation::start(Prices& prices) {
  polled_assign(prices.slots, table_.slot_count(), 0, budget_);
  if (!counts_variables_) {
    variable_price_ = static_cast<int64_t>(kFirstTermPrice * grain_);
    guess(0);
    variable_price_ = 0;
    return;
  }
  variable_price_ =
      static_cast<int64_t>(injective_ ? std::max(1.0F, grain_ * kFirstVariablePrice) : grain_);
  guess(0);
  const int64_t by_left = pair_literals();
  guess(1);
  if (by_left < pair_literals()) guess(0);
}

// The literals of one goal share the price of each variable equally.
void Relaxation::guess(size_t side) {
  std::fill(prices_.begin(), prices_.end(), 0);
  const auto mark = [&](const Residual::Slots& slots) {
    budget_.poll(4);
    prices_[slots[slots[side] != 0 ? side : 1 - side]] = 1;
  };
  for (const Residual::Need& need : residual_.needs) mark(need.slots);
  for (const Residual::Fork& fork : residual_.forks) mark(fork.slots);
  prices_[0] = 0;
  for (const Residual::Open& open : residual_.open) normalize(open);
  round_prices();
}

// Scales the prices of a node's slots so that they add up to the price of a variable.
void Relaxation::normalize(const Residual::Open& open) {
  float sum = 0;
  for (uint32_t s = open.first_slot; s < open.end_slot; ++s) sum += prices_[s] += 1e-6F;
  if (sum == 0) return;
  const float factor = static_cast<float>(variable_price_) / sum;
  for (uint32_t s = open.first_slot; s < open.end_slot; ++s) prices_[s] *= factor;
}

void Relaxation::round_prices() {
  polled_loop(prices_.size(), budget_,
              [&](size_t s) { rounded_[s] = static_cast<int64_t>(prices_[s]); });
}

int64_t Relaxation::pair_literals() {
  polled_loop(scores_.size(), budget_, [&](size_t g) { scores_[g] = unit_ * residual_.worths[g]; });
  const auto price = [&](const Residual::Slots& slots) {
    return rounded_[slots[0]] + rounded_[slots[1]];
  };
  polled_loop(residual_.needs.size(), budget_, [&](size_t i) {
    scores_[residual_.needs[i].group] -= price(residual_.needs[i].slots);
  });
  polled_loop(residual_.forks.size(), budget_, [&](size_t i) {
    const Residual::Fork& fork = residual_.forks[residual_.forks.size() - 1 - i];
    const int64_t if_cut = -price(fork.slots);
    active_[fork.inner] = scores_[fork.inner] > if_cut;
    scores_[fork.group] += std::max(scores_[fork.inner], if_cut);
  });
  int64_t total = 0;
  const std::vector<Residual::Option>& options = residual_.options;
  for (size_t i = 0; i < residual_.paired; ++i) total += scores_[options[i].group];
  polled_loop(options.size() - residual_.paired, budget_, [&](size_t i) {
    literals_.weights()[i] = scores_[options[residual_.paired + i].group];
  });
  return total + literals_.solve(budget_);
}

int64_t Relaxation::choose_variables() {
  int64_t* gains = injective_ ? variables_.weights() : gains_.data();
  int64_t total = 0;
  for (size_t i = 0; i < residual_.open.size(); ++i) {
    int64_t gain = -variable_price_;
    const Residual::Open& open = residual_.open[i];
    for (uint32_t s = open.first_slot; s < open.end_slot; ++s) gain += rounded_[s];
    gains[i] = gain;
    total += std::max<int64_t>(gain, 0);
  }
  return injective_ ? variables_.solve(budget_) : total;
}

int64_t Relaxation::solve(Demand demand) {
  round_prices();
  const int64_t total = pair_literals() + choose_variables();
  read_solution();
  for (size_t s = 0; s < usage_.size(); ++s) usage_[s] += used_[s];
  ++solves_;
  return total - unit_ * demand.value +
         variable_price_ * (demand.most_variables - residual_.variables_in);
}

void Relaxation::read_solution() {
  std::fill(used_.begin(), used_.end(), 0);
  for (const uint32_t open : cut_) is_cut_[open] = 0;
  chosen_.clear();
  cut_.clear();
  value_ = 0;
  for (uint32_t i = 0; i < residual_.paired; ++i) use(i);
  literals_.for_each_chosen([&](uint32_t edge) { use(residual_.paired + edge); });
}

std::vector<float> Relaxation::merits() const {
  std::vector<float> merits = polled_vector(residual_.open.size(), 0.0F, budget_);
  polled_loop(prices_.size() - 1, budget_, [&](size_t i) {
    const size_t s = i + 1;
    merits[open_of_slot_[s]] += usage_[s] / solves_ + std::min(prices_[s] / grain_ / 5, 1.0F);
  });
  return merits;
}

// The second pass keeps what the first has used, and fills the gaps.
void Relaxation::round_off(const std::vector<float>& merits) {
  for (const bool again : {false, true}) {
    if (injective_) {
      allow_best_variables(merits, again);
    } else {
      charge_by_merit(merits, again);
    }
    pair_literals();
    read_solution();
    if (budget_.stopped()) return;
  }
}

void Relaxation::allow_best_variables(const std::vector<float>& merits, bool again) {
  constexpr float kKeep = 16;
  constexpr float kResolution = 4096;
  polled_loop(merits.size(), budget_, [&](size_t i) {
    const float merit = merits[i] + (again && is_cut_[i] != 0 ? kKeep : 0);
    variables_.weights()[i] = 1 + static_cast<int64_t>(kResolution * merit);
    set_price(residual_.open[i], highest_price_);
  });
  variables_.solve(budget_);
  // All of these prices add up to less than a point, so they only break ties.
  const float price = counts_variables_ ? grain_ / static_cast<float>(prices_.size()) : 0;
  variables_.for_each_chosen(
      [&](uint32_t i) { set_price(residual_.open[i], price / (1 + merits[i])); });
}

void Relaxation::charge_by_merit(const std::vector<float>& merits, bool again) {
  polled_loop(merits.size(), budget_, [&](size_t i) {
    float merit = merits[i];
    if (again) merit = is_cut_[i] != 0 ? merit + 1 : merit / 2;
    set_price(residual_.open[i], grain_ / (2 + 8 * merit));
  });
}

void Relaxation::set_price(const Residual::Open& open, float price) {
  std::fill(rounded_.begin() + open.first_slot, rounded_.begin() + open.end_slot,
            static_cast<int64_t>(price));
}

void Relaxation::use(uint32_t index) {
  const Residual::Option& option = residual_.options[index];
  const auto cut = [&](const Residual::Slots& slots) {
    const uint32_t slot = std::max(slots[0], slots[1]);
    if (slot == 0) return;
    used_[slots[0]] = used_[slots[1]] = 1;
    if (std::exchange(is_cut_[open_of_slot_[slot]], 1) == 0) cut_.push_back(open_of_slot_[slot]);
  };
  chosen_.push_back(index);
  active_[option.group] = 1;
  value_ += residual_.worths[option.group];
  for (uint32_t k = option.first_fork; k < option.end_fork; ++k) {
    const Residual::Fork& fork = residual_.forks[k];
    if (active_[fork.group] == 0) {
      active_[fork.inner] = 0;
    } else if (active_[fork.inner] == 0) {
      cut(fork.slots);
    } else {
      value_ += residual_.worths[fork.inner];
    }
  }
  for (uint32_t k = option.first_need; k < option.end_need; ++k) {
    if (active_[residual_.needs[k].group] != 0) cut(residual_.needs[k].slots);
  }
  used_[0] = 0;
}

void Relaxation::fix(int64_t room, Decisions& decisions) const {
  literals_.for_each_too_light(room, [&](uint32_t edge) {
    State& state = decisions.candidates[residual_.options[residual_.paired + edge].candidate];
    if (state == State::kOpen) state = State::kOut;
  });
  variables_.for_each_too_light(
      room, [&](uint32_t edge) { decisions.nodes[residual_.open[edge].node] = State::kOut; });
}

void Relaxation::adjust(int64_t room, int64_t least_room) {
  budget_.poll(4 * prices_.size());
  if (injective_) {
    std::fill(granted_.begin(), granted_.end(), 0);
    variables_.for_each_chosen([&](uint32_t edge) {
      const Residual::Open& open = residual_.open[edge];
      std::fill(granted_.begin() + open.first_slot, granted_.begin() + open.end_slot, 1);
    });
  } else {
    // A variable earns just its price, so any fraction of it is a best choice.
    std::fill(granted_.begin(), granted_.end(), 0);
    for (const uint32_t index : cut_) {
      const Residual::Open& open = residual_.open[index];
      float users = 0;
      float payers = 0;
      for (uint32_t s = open.first_slot; s < open.end_slot; ++s) {
        users += used_[s];
        payers += used_[s] > 0 || prices_[s] > 1 ? 1 : 0;
      }
      std::fill(granted_.begin() + open.first_slot, granted_.begin() + open.end_slot,
                users / payers);
    }
  }
  granted_count_ += static_cast<float>(cut_.size());
  const float momentum = injective_ ? kMomentumIfInjective : kMomentum;
  float norm = 0;
  for (size_t s = 0; s < prices_.size(); ++s) {
    const float wish = used_[s] - granted_[s] + momentum * direction_[s];
    direction_[s] = wish > 0 || prices_[s] > 1 ? wish : 0;
    norm += direction_[s] * direction_[s];
  }
  if (norm < 1e-6F) return;
  const float grain = counts_variables_ ? static_cast<float>(variable_price_) : grain_;
  const float goal = static_cast<float>(least_room) + kOvershoot * grain;
  if (reach_ == 0) reach_ = kFirstReach * goal;
  reach_ = std::max(std::min(reach_ * (room == least_room ? 1 + kReachStep : 1 - kReachStep), goal),
                    kLeastReach * grain);
  const float step = (static_cast<float>(room - least_room) + std::min(reach_, goal)) / norm;
  for (size_t s = 0; s < prices_.size(); ++s) {
    prices_[s] = std::min(std::max(prices_[s] + step * direction_[s], 0.0F), highest_price_);
  }
  if (!injective_) {
    for (const Residual::Open& open : residual_.open) normalize(open);
  }
}

void Relaxation::store(Prices& prices, Demand demand) const {
  for (size_t i = 1; i < prices_.size(); ++i) prices.slots[residual_.table_slots[i]] = prices_[i];
  prices.variable = static_cast<float>(variable_price_);
  prices.reach = reach_;
  if (!injective_ || !counts_variables_) return;
  const auto allowed = static_cast<float>(demand.most_variables - residual_.variables_in);
  const float excess = granted_count_ / solves_ - allowed;
  // Too high a price would let the bound trade value, which is held, for variables.
  if (excess > 0.5F)
    prices.variable = std::min(prices.variable * kVariablePriceStep, kFirstVariablePrice * grain_);
  if (excess < -0.5F)
    prices.variable = std::max(prices.variable / kVariablePriceStep, grain_ / 256);
}

std::optional<uint32_t> Relaxation::most_disputed() const {
  std::optional<uint32_t> best;
  float highest = 0;
  for (const Residual::Open& open : residual_.open) {
    budget_.poll(4);
    float dispute = 0;
    for (uint32_t s = open.first_slot; s < open.end_slot; ++s) {
      const float share = usage_[s] / solves_;
      dispute += share * (1 - share / 2);
    }
    if (dispute > highest) best = open.node;
    highest = std::max(highest, dispute);
  }
  return best;
}

}  // namespace generalize::cutting
