// The bound of relaxation.cpp is a sum of maxima, which has kinks everywhere. Here each maximum
// becomes a soft one at some temperature (Nesterov's smoothing, by entropy), so that every
// candidate and every site has a share. A link's multiplier then moves by
//
//   velocity = step · log2(usage of the link / share of its site) + momentum · velocity
//
// in units of the temperature: generalized iterative scaling, with a heavy ball. That takes a tenth
// of the iterations of subgradient steps. Cooling brings the smooth bound down to the true one.
#include "algorithms/cutting/bounds/smoothing.h"

#include <algorithm>
#include <cmath>

#include "base/containers/polled.h"

namespace generalize::cutting {
namespace {

// Temperatures are in points of the score. A high one moves the multipliers far, and a low one
// makes the bound tight.
constexpr float kFirstTemperature = 0.14F;
constexpr float kLowestTemperature = 0.007F;
constexpr float kCooling = 0.7F;
// A branch moves the best multipliers, and following them takes some heat.
constexpr float kReheating = 2.0F;
// Literals of a higher value than this start hotter, in proportion.
constexpr float kUsualValue = 4.0F;
// Floats tell no finer differences apart than this, relative to the first temperature.
constexpr float kFinestCooling = 1e-4F;

// Longer steps and more momentum converge sooner, up to where they oscillate.
constexpr float kStep = 3.0F;
constexpr float kMomentum = 0.85F;
constexpr float kMostLogRatio = 14.0F;
// A link's step is shortened by the number of links that move with it. The share of its site moves
// too, and counts as so many links.
constexpr float kWidthOfASite = 2.0F;
// A site gets one more unit of softness for so many links, or one with many would hardly move.
constexpr float kLinksPerSoftness = 2.0F;

// Without injectivity most literals must be paired, and their potentials then settle slowly.
constexpr int kBalancesIfRequired = 3;

constexpr float kLeastShare = 1e-18F;  // keeps denormal numbers away, which are slow
constexpr float kLeastMultiplier = 1e-6F;
constexpr float kMostMultiplier = 1e19F;

}  // namespace

Multipliers Multipliers::none(const PairTable& table) {
  Multipliers none;
  none.links.resize(table.link_count());
  for (size_t side = 0; side < 2; ++side) {
    none.literals[side].resize(table.required[side].size());
    none.terms[side].resize(table.injective ? table.term_counts[side] : 0);
  }
  return none;
}

Smoothing::Smoothing(const PairTable& table, const Residual& residual, bool counts_variables,
                     Budget& budget)
    : table_(table),
      residual_(residual),
      counts_variables_(counts_variables),
      budget_(budget),
      first_temperature_(kFirstTemperature *
                         std::max(1.0F, static_cast<float>(table.most_value) / kUsualValue /
                                            static_cast<float>(table.required[0].size() + 1))),
      lowest_temperature_(std::max(kLowestTemperature, kFinestCooling * first_temperature_)),
      literals_(budget),
      variables_(budget),
      site_of_link_(budget),
      multipliers_(budget),
      velocities_(budget),
      step_sizes_(budget),
      usage_(budget),
      log_usage_(budget),
      scores_(budget),
      shares_(budget),
      sums_(budget) {}

void Smoothing::load(const Multipliers& multipliers, const Decisions& decisions) {
  const size_t links = residual_.table_links.size();
  for (Array<float>* array : {&multipliers_, &velocities_, &step_sizes_, &usage_, &log_usage_}) {
    array->assign(links, 0);
  }
  scores_.resize(residual_.values.size());
  shares_.resize(residual_.values.size());
  sums_.resize(residual_.open.size() + 1);
  site_of_link_.assign(links, 0);

  literals_.reset({multipliers.literals[0].size(), multipliers.literals[1].size()});
  polled_loop(residual_.candidates.size(), budget_, [&](size_t i) {
    literals_.add_edge({residual_.candidates[i].match.left, residual_.candidates[i].match.right});
  });
  variables_.reset({multipliers.terms[0].size(), multipliers.terms[1].size()});
  for (uint32_t i = 0; i < residual_.open.size(); ++i) {
    budget_.poll(8);
    const auto [site, first, end] = residual_.open[i];
    for (uint32_t link = first; link < end; ++link) {
      site_of_link_[link] = i;
      multipliers_[link] = multipliers.links[residual_.table_links[link]];
    }
    if (!table_.injective) continue;
    variables_.add_edge(table_.sites[site].term_numbers,
                        std::max(1.0F, static_cast<float>(end - first) / kLinksPerSoftness));
  }
  for (size_t side = 0; side < 2; ++side) {
    const Array<float>& of_literals = multipliers.literals[side];
    std::copy(of_literals.begin(), of_literals.end(), literals_.potentials(side));
    const Array<float>& of_terms = multipliers.terms[side];
    std::copy(of_terms.begin(), of_terms.end(), variables_.potentials(side));
    for (uint32_t literal = 0; literal < of_literals.size(); ++literal) {
      if (decisions.required[side][literal] != 0) literals_.require(side, literal);
    }
  }
  set_step_sizes();
  variable_multiplier_ = !table_.injective ? 1 : counts_variables_ ? multipliers.variable : 0;
  variable_velocity_ = 0;
  temperature_ = multipliers.temperature == 0
                     ? first_temperature_
                     : std::min(first_temperature_, kReheating * multipliers.temperature);
  if (!table_.injective) normalize();
}

// All links of a candidate move at once, so each takes a step in inverse proportion to their
// number.
void Smoothing::set_step_sizes() {
  for (const Residual::Candidate& candidate : residual_.candidates) {
    budget_.poll(4 + 4 * size_t{candidate.end_cut - candidate.first_cut});
    float width = kWidthOfASite;
    for (const Residual::Cut& cut : residual_.cuts_of(candidate)) {
      for (const uint32_t link : cut.links) width += link >= Residual::kFirstLink ? 1 : 0;
    }
    for (const Residual::Cut& cut : residual_.cuts_of(candidate)) {
      for (const uint32_t link : cut.links) step_sizes_[link] = std::max(step_sizes_[link], width);
    }
  }
  for (size_t link = 0; link < step_sizes_.size(); ++link) {
    step_sizes_[link] = link < Residual::kFirstLink ? 0 : kStep / step_sizes_[link];
  }
}

void Smoothing::store(Multipliers& multipliers) const {
  polled_loop(multipliers_.size(), budget_, [&](size_t link) {
    multipliers.links[residual_.table_links[link]] = multipliers_[link];
  });
  for (size_t side = 0; side < 2; ++side) {
    Array<float>& of_literals = multipliers.literals[side];
    std::copy_n(literals_.potentials(side), of_literals.size(), of_literals.begin());
    Array<float>& of_terms = multipliers.terms[side];
    std::copy_n(variables_.potentials(side), of_terms.size(), of_terms.begin());
  }
  multipliers.variable = variable_multiplier_;
  multipliers.temperature = temperature_;
}

void Smoothing::cool() { temperature_ = std::max(lowest_temperature_, kCooling * temperature_); }

void Smoothing::iterate(Demand demand) {
  pair_literals();
  if (table_.injective) {
    match_variables(demand);
  } else {
    average_usage();
  }
  move_multipliers();
  if (!table_.injective) normalize();
}

// Scores go up the trees of the candidates, which then compete; shares come down to the cuts.
void Smoothing::pair_literals() {
  float* scores = scores_.data();
  float* shares = shares_.data();
  const Residual::Fork* forks = residual_.forks.data();
  const Residual::Candidate* candidates = residual_.candidates.data();
  residual_.score(
      1.0F,
      [multipliers = multipliers_.data()](const Residual::Cut& cut) {
        return multipliers[cut.links[0]] + multipliers[cut.links[1]];
      },
      [=, temperature = temperature_, coldness = 1 / temperature_](size_t index, float one,
                                                                   float other) {
        const float odds = fast::exp2(-std::abs(one - other) * coldness);
        const float share = 1 / (1 + odds);
        const uint32_t likelier = one < other ? 1 : 0;
        shares[forks[index].first + likelier] = share;
        shares[forks[index].first + 1 - likelier] = odds * share;
        return std::max(one, other) + temperature * fast::log2(1 + odds);
      },
      scores);
  polled_loop(residual_.candidates.size(), budget_, [=, weights = literals_.weights()](size_t i) {
    weights[i] = scores[candidates[i].root];
  });
  for (int k = table_.injective ? 1 : kBalancesIfRequired; k > 0; --k)
    literals_.balance(temperature_);
  polled_loop(residual_.candidates.size(), budget_, [=, paired = literals_.shares()](size_t i) {
    shares[candidates[i].root] = paired[i];
  });
  polled_loop(residual_.forks.size(), budget_, [=](size_t i) {
    const auto [parent, first] = forks[i];
    shares[first] = std::max(shares[first] * shares[parent], kLeastShare);
    shares[first + 1] = std::max(shares[first + 1] * shares[parent], kLeastShare);
  });
  float* usage = usage_.data();
  std::fill(usage_.begin(), usage_.end(), 0);
  fast::each_apart(residual_.cuts.size(), budget_, [=, cuts = residual_.cuts.data()](size_t i) {
    const float share = shares[cuts[i].parent];
    usage[cuts[i].links[0]] += share;
    usage[cuts[i].links[1]] += share;
  });
  fast::each(usage_.size(), budget_,
             [=, logs = log_usage_.data()](size_t link) { logs[link] = fast::log2(usage[link]); });
}

// Each site earns the multipliers of its links, and competes for its two terms.
void Smoothing::match_variables(Demand demand) {
  const size_t opens = residual_.open.size();
  if (opens == 0) return;
  float* weights = variables_.weights();
  std::fill_n(weights, opens, -variable_multiplier_);
  fast::each_apart(site_of_link_.size(), budget_,
                   [=, open = site_of_link_.data(), multipliers = multipliers_.data()](
                       size_t link) { weights[open[link]] += multipliers[link]; });
  variables_.balance(temperature_);
  std::copy_n(variables_.log_shares(), opens, sums_.begin());
  if (!counts_variables_) return;
  variable_count_ = 0;
  for (size_t i = 0; i < opens; ++i) variable_count_ += variables_.shares()[i];
  const float excess =
      fast::log2(variable_count_ / static_cast<float>(std::max<int64_t>(1, demand.more_variables)));
  variable_velocity_ =
      std::max(excess + kMomentum * variable_velocity_, -variable_multiplier_ / temperature_);
  variable_multiplier_ += temperature_ * variable_velocity_;
}

// Without injectivity, sites do not compete. The multipliers of a site add up to its cost of 1, and
// its share is the geometric mean of its links' usage, weighted by those multipliers.
void Smoothing::average_usage() {
  std::fill(sums_.begin(), sums_.end(), 0);
  fast::each_apart(site_of_link_.size(), budget_,
                   [sums = sums_.data(), open = site_of_link_.data(), logs = log_usage_.data(),
                    multipliers = multipliers_.data()](size_t link) {
                     sums[open[link]] += multipliers[link] * logs[link];
                   });
}

void Smoothing::move_multipliers() {
  fast::each(site_of_link_.size(), budget_,
             [log_shares = sums_.data(), open = site_of_link_.data(), logs = log_usage_.data(),
              steps = step_sizes_.data(), velocities = velocities_.data(),
              multipliers = multipliers_.data(), temperature = temperature_](size_t link) {
               const float ratio =
                   logs[link] - fast::within(fast::kMostExponent, log_shares[open[link]]);
               const float push = steps[link] * fast::within(kMostLogRatio, ratio);
               const float old = multipliers[link];
               const float wanted = old + temperature * push + kMomentum * velocities[link];
               const float moved = fast::within(kMostMultiplier, fast::positive(wanted));
               velocities[link] = moved - old;
               multipliers[link] = moved;
             });
}

// Scales the multipliers of each site so that they add up to 1.
void Smoothing::normalize() {
  constexpr uint32_t kFirst = Residual::kFirstLink;
  const size_t count = site_of_link_.size() - kFirst;
  float* sums = sums_.data();
  float* multipliers = multipliers_.data() + kFirst;
  const uint32_t* open = site_of_link_.data() + kFirst;
  std::fill(sums_.begin(), sums_.end(), 0);
  fast::each_apart(count, budget_,
                   [=](size_t link) { sums[open[link]] += multipliers[link] + kLeastMultiplier; });
  fast::each(count, budget_, [=](size_t link) {
    multipliers[link] = (multipliers[link] + kLeastMultiplier) / sums[open[link]];
  });
}

float Smoothing::surplus(Demand demand) const {
  float value = 0;
  float variables = variable_count_;
  if (table_.injective) {
    polled_loop(shares_.size(), budget_,
                [&](size_t i) { value += shares_[i] * static_cast<float>(residual_.values[i]); });
  } else {
    polled_loop(usage_.size(), budget_,
                [&](size_t link) { variables += multipliers_[link] * usage_[link]; });
  }
  return value - static_cast<float>(demand.value) -
         variable_multiplier_ * (variables - static_cast<float>(demand.more_variables));
}

}  // namespace generalize::cutting
