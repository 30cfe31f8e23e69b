// The links, "a literal cuts at a site only if that is a variable", are dropped for a multiplier
// λ ≥ 0 each, and the limit K on the variables for one μ ≥ 0. What remains falls in two:
//
//   bound = max over pairings of Σ (value of a pair - λ of its cuts)
//         + max over sets of variables of Σ (λ of a site's links - μ)  +  μ K
//
// The first is a matching of literals, and under injectivity the second is one of terms. An answer
// scores at least its value here, so any multipliers give a true bound. They come in floating point
// and are then cut to integers, so rounding can weaken a bound and never falsify it.
#include "algorithms/cutting/bounds/relaxation.h"

#include <algorithm>

#include "base/containers/polled.h"
#include "base/techniques.h"

namespace generalize::cutting {
namespace {

constexpr int64_t kFinestUnit = int64_t{1} << 20;
// Values may add up to kMaxValue. Each kind of multiplier stays under this in all.
constexpr int64_t kMostSpent = kMaxValue / 16;

}  // namespace

Relaxation::Relaxation(const PairTable& table, const Residual& residual, Budget& budget)
    : table_(table),
      residual_(residual),
      budget_(budget),
      unit_(std::clamp<int64_t>(kMostSpent / (table.most_value + 1), 1, kFinestUnit)),
      highest_(static_cast<float>(kMostSpent) /
               static_cast<float>(2 * (table.entries.size() + table.sites.size()) +
                                  table.required[0].size() + table.required[1].size())),
      multipliers_(budget),
      scores_(budget),
      weights_(budget),
      earnings_(budget) {}

int64_t Relaxation::slack(Smoothing& smoothing, Demand demand) {
  const auto unit = static_cast<float>(unit_);
  const auto to_fixed = [unit, highest = highest_](float multiplier) {
    return static_cast<int64_t>(std::min(highest, std::max(0.0F, unit * multiplier)));
  };
  const Span<float> smooth = smoothing.link_multipliers();
  multipliers_.resize(smooth.size());
  int64_t* multipliers = multipliers_.data();
  polled_loop(smooth.size(), budget_,
              [=](size_t link) { multipliers[link] = to_fixed(smooth[link]); });
  std::fill_n(multipliers, Residual::kFirstLink, 0);

  scores_.resize(residual_.values.size());
  residual_.score(
      unit_,
      [=](const Residual::Cut& cut) {
        return multipliers[cut.links[0]] + multipliers[cut.links[1]];
      },
      [](size_t, int64_t one, int64_t other) { return std::max(one, other); }, scores_.data());
  weights_.resize(residual_.candidates.size());
  polled_loop(weights_.size(), budget_,
              [&](size_t i) { weights_[i] = scores_[residual_.candidates[i].root]; });
  const int64_t of_literals = smoothing.literals().bound(weights_.data(), unit, highest_);

  // Without injectivity the slack is in variables, so μ is exactly one point.
  const int64_t per_variable = table_.injective ? to_fixed(smoothing.variable_multiplier()) : unit_;
  int64_t of_variables = 0;
  earnings_.resize(residual_.open.size());
  polled_loop(earnings_.size(), budget_, [&](size_t i) {
    const Residual::OpenSite& open = residual_.open[i];
    int64_t earning = -per_variable;
    for (uint32_t link = open.first_link; link < open.end_link; ++link)
      earning += multipliers[link];
    earnings_[i] = earning;
    of_variables += std::max<int64_t>(earning, 0);
  });
  if (table_.injective)
    of_variables = smoothing.variables().bound(earnings_.data(), unit, highest_);
  assert(demand.more_variables <= static_cast<int64_t>(table_.sites.size()));
  return of_literals - unit_ * demand.value + of_variables + per_variable * demand.more_variables;
}

size_t Relaxation::fix(Smoothing& smoothing, int64_t slack, Decisions& decisions) const {
  // So large a bound may have been capped, and its reduced costs then prove nothing.
  if (slack > kMostSpent || !budget_.uses(Technique::kCutFixing)) return 0;
  size_t dropped = 0;
  polled_loop(weights_.size(), budget_, [&](size_t i) {
    if (smoothing.literals().reduced_cost(i, weights_[i]) <= slack) return;
    decisions.is_dropped[residual_.candidates[i].index] = 1;
    ++dropped;
  });
  polled_loop(table_.injective ? earnings_.size() : 0, budget_, [&](size_t i) {
    if (smoothing.variables().reduced_cost(i, earnings_[i]) <= slack) return;
    decisions.sites[residual_.open[i].site] = State::kOut;
  });
  budget_.count(Technique::kCutFixing, dropped);
  return dropped;
}

}  // namespace generalize::cutting
