// Each open site gets a cost, which is the lower the more the fractional answer uses it. Under
// injectivity, only a set of much used sites that do not clash is affordable at all. Each candidate
// is scored by its best ways at those costs, and an assignment then pairs the literals. A second
// pass favours the sites that the first has cut, so that more literals come to share them.
#include "algorithms/cutting/model/rounding.h"

#include <algorithm>

#include "base/containers/polled.h"

namespace generalize::cutting {
namespace {

// This is the cost of a site that the fractional answer does not use.
constexpr int64_t kUnusedCost = 1 << 10;
// A point of value scores this much, unless the sums would overflow.
constexpr int64_t kLargestPoint = int64_t{1} << 24;
// A cut of the first pass adds this to the weight of its site.
constexpr float kKeptWeight = 1;
constexpr float kKeptWeightIfInjective = 1000;

}  // namespace

Rounding::Rounding(const PairTable& table, const Residual& residual, const Aim& aim,
                   Incumbent<Answer>& best, Budget& budget)
    : table_(table),
      residual_(residual),
      aim_(aim),
      best_(best),
      budget_(budget),
      unit_(std::clamp<int64_t>(kMaxValue / 4 / (table.most_value + 1), 1, kLargestPoint)),
      matching_(budget),
      weights_(budget),
      costs_(budget),
      is_cut_(budget),
      scores_(budget),
      is_taken_(budget),
      values_(budget),
      is_reached_(budget),
      chosen_(budget) {}

bool Rounding::offer(Span<float> usage, const Decisions& decisions) {
  const size_t opens = residual_.open.size();
  assert(usage.size() == opens);
  weights_.resize(opens);
  std::copy(usage.begin(), usage.end(), weights_.begin());
  costs_.resize(opens);
  for (const bool is_last : {opens == 0, true}) {
    polled_loop(opens, budget_, [&](size_t i) {
      const bool is_free = table_.injective && !aim_.counts_variables();
      costs_[i] = is_free ? 0 : static_cast<int64_t>(kUnusedCost / (1 + 4 * weights_[i]));
    });
    if (table_.injective) allow_best_variables();
    if (!pair_literals(decisions)) return false;
    if (is_last) break;
    const float kept = table_.injective ? kKeptWeightIfInjective : kKeptWeight;
    polled_loop(opens, budget_, [&](size_t i) {
      weights_[i] = is_cut_[i] != 0 ? weights_[i] + kept : weights_[i] / 2;
    });
  }
  const Demand demand = residual_.demand(aim_, best_);
  const auto cuts = std::count(is_cut_.begin(), is_cut_.end(), 1);
  if (value_ < demand.value || (aim_.counts_variables() && cuts > demand.more_variables))
    return false;
  std::optional<Answer> answer = read_answer(decisions);
  if (!answer) return false;
  if (!table_.injective) answer->value = *aim_.fixed_value;
  return best_.offer(aim_.score(*answer), *answer);
}

// Finds a heaviest set of sites that do not clash, which is a matching of terms, and makes all
// other sites too costly to cut.
void Rounding::allow_best_variables() {
  constexpr float kResolution = 4096;
  const int64_t barred = kMaxValue / 4 / static_cast<int64_t>(table_.entries.size() + 1);
  matching_.reset(table_.term_counts[1], costs_.size());
  polled_loop(costs_.size(), budget_, [&](size_t i) {
    const auto [left, right] = table_.sites[residual_.open[i].site].term_numbers;
    matching_.add_edge(left, right, 1 + static_cast<int64_t>(kResolution * weights_[i]));
    costs_[i] += barred;
  });
  matching_.solve();
  matching_.for_each_chosen([&](uint32_t i) { costs_[i] -= barred; });
}

// Chooses the candidates and their cuts. Gives false if a required literal stays without a partner.
bool Rounding::pair_literals(const Decisions& decisions) {
  scores_.resize(residual_.values.size());
  is_taken_.assign(residual_.values.size(), 0);
  residual_.score(
      unit_, [costs = costs_.data()](const Residual::Cut& cut) { return costs[cut.open]; },
      [](size_t, int64_t one, int64_t other) { return std::max(one, other); }, scores_.data());

  // Without injectivity, pairing one more required literal must outweigh all costs. With it, such a
  // literal has no rival for its partner, so any bonus will do.
  const int64_t bonus =
      table_.injective ? 1 : 1 + kUnusedCost * static_cast<int64_t>(residual_.cuts.size());
  const auto required_in = [&](Match match) {
    return decisions.required[0][match.left] + decisions.required[1][match.right];
  };
  matching_.reset(decisions.required[1].size(), residual_.candidates.size());
  polled_loop(residual_.candidates.size(), budget_, [&](size_t i) {
    const Residual::Candidate& candidate = residual_.candidates[i];
    matching_.add_edge(candidate.match.left, candidate.match.right,
                       scores_[candidate.root] + bonus * required_in(candidate.match));
  });
  matching_.solve();

  is_cut_.assign(costs_.size(), 0);
  chosen_.clear();
  value_ = 0;
  ptrdiff_t single = 0;
  for (const auto& side : decisions.required) single += std::count(side.begin(), side.end(), 1);
  matching_.for_each_chosen([&](uint32_t i) {
    take(residual_.candidates[i]);
    single -= required_in(residual_.candidates[i].match);
  });
  return single == 0;
}

void Rounding::take(const Residual::Candidate& candidate) {
  budget_.poll(8 + 4 * size_t{candidate.end_cut - candidate.first_cut});
  chosen_.push_back(candidate.index);
  is_taken_[candidate.root] = 1;
  value_ = add_values(value_, residual_.values[candidate.root]);
  for (uint32_t k = candidate.first_fork; k < candidate.end_fork; ++k) {
    const auto [parent, first] = residual_.forks[k];
    if (is_taken_[parent] == 0) continue;
    const uint32_t better = scores_[first] > scores_[first + 1] ? first : first + 1;
    is_taken_[better] = 1;
    value_ = add_values(value_, residual_.values[better]);
  }
  for (const Residual::Cut& cut : residual_.cuts_of(candidate))
    is_cut_[cut.open] |= is_taken_[cut.parent];
}

// The residual takes repeats to be free, so the answer is checked and valued on the table itself.
// Gives nullopt if the cuts clash, or do not suffice.
std::optional<Answer> Rounding::read_answer(const Decisions& decisions) {
  constexpr Value kImpossible = PairTable::kImpossible;
  values_.assign(table_.sites.size(), kImpossible);
  is_reached_.assign(table_.sites.size(), 0);
  VariableSet variables(table_.injective);
  for (size_t i = 0; i < is_cut_.size(); ++i) {
    if (is_cut_[i] == 0) continue;
    const uint32_t site = residual_.open[i].site;
    if (!variables.admits(table_.sites[site].terms)) return std::nullopt;
    variables.add(table_.sites[site].terms);
    values_[site] = 0;
  }
  for (uint32_t n = 0; n < table_.sites.size(); ++n) {
    budget_.poll(8 + 8 * size_t{table_.sites[n].form_count()});
    if (is_variable(decisions.sites[n])) values_[n] = 0;
    values_[n] = std::max(values_[n], table_.best_form(table_.sites[n], values_.data()).second);
  }

  Answer answer;
  for (const uint32_t index : chosen_) {
    const PairTable::Candidate& candidate = table_.candidates[index];
    answer.pairing.push_back(candidate.match);
    answer.value = add_values(answer.value, candidate.value);
    for (const PairTable::Entry& entry : table_.entries_of(candidate)) {
      if (entry.parent != 0) break;
      if (values_[entry.site] == kImpossible) return std::nullopt;
      answer.value = add_values(answer.value, values_[entry.site]);
      is_reached_[entry.site] = 1;
    }
  }
  for (size_t n = table_.sites.size(); n-- > 0;) {
    if (is_reached_[n] == 0) continue;
    budget_.poll();
    if (const PairTable::Form* form = table_.best_form(table_.sites[n], values_.data()).first) {
      for (const uint32_t child : table_.children_of(*form)) is_reached_[child] = 1;
    } else if (decisions.sites[n] != State::kGiven) {
      answer.variables.push_back(table_.sites[n].terms);
    }
  }
  return answer;
}

}  // namespace generalize::cutting
