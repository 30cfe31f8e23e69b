// Each open node gets a cost, the lower the more the fractional answer uses it; under injectivity
// only a matching of the most used is affordable. The literals are then paired by an assignment.
// A second pass keeps what the first has used, and fills the gaps.
#include "algorithms/cutting/model/rounding.h"

#include <algorithm>

#include "base/containers/polled.h"

namespace generalize::cutting {
namespace {

// The cost of a node that the fractional answer does not use, and a point of value at most.
constexpr int64_t kUnusedCost = 1 << 10;
constexpr int64_t kLargestPoint = int64_t{1} << 24;
// What a cut of the first pass adds to the weight of its node.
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

void Rounding::offer(Span<float> usage, const Decisions& decisions) {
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
    if (!pair_literals(decisions)) return;
    if (is_last) break;
    const float kept = table_.injective ? kKeptWeightIfInjective : kKeptWeight;
    polled_loop(opens, budget_, [&](size_t i) {
      weights_[i] = is_cut_[i] != 0 ? weights_[i] + kept : weights_[i] / 2;
    });
  }
  const Demand demand = residual_.demand(aim_, best_);
  const auto cuts = std::count(is_cut_.begin(), is_cut_.end(), 1);
  if (value_ < demand.value || (aim_.counts_variables() && cuts > demand.more_variables)) return;
  std::optional<Answer> answer = read_answer(decisions);
  if (!answer) return;
  if (!table_.injective) answer->value = *aim_.fixed_value;
  best_.offer(aim_.score(*answer), *answer);
}

void Rounding::allow_best_variables() {
  constexpr float kResolution = 4096;
  const int64_t barred = kMaxValue / 4 / static_cast<int64_t>(table_.entries.size() + 1);
  matching_.reset(table_.term_counts[1], costs_.size());
  polled_loop(costs_.size(), budget_, [&](size_t i) {
    const auto [left, right] = table_.nodes[residual_.open[i].node].sides;
    matching_.add_edge(left, right, 1 + static_cast<int64_t>(kResolution * weights_[i]));
    costs_[i] += barred;
  });
  matching_.solve();
  matching_.for_each_chosen([&](uint32_t i) { costs_[i] -= barred; });
}

// False if a required literal stays single.
bool Rounding::pair_literals(const Decisions& decisions) {
  scores_.resize(residual_.values.size());
  is_taken_.assign(residual_.values.size(), 0);
  residual_.score(
      unit_, [costs = costs_.data()](const Residual::Cut& cut) { return costs[cut.open]; },
      [](size_t, int64_t one, int64_t other) { return std::max(one, other); }, scores_.data());

  // Without injectivity, one more required literal outweighs all costs. With it, such a literal
  // has no rival.
  const int64_t bonus =
      table_.injective ? 1 : 1 + kUnusedCost * static_cast<int64_t>(residual_.cuts.size());
  const auto required_in = [&](Match match) {
    return decisions.required[0][match.left] + decisions.required[1][match.right];
  };
  matching_.reset(decisions.required[1].size(), residual_.options.size());
  polled_loop(residual_.options.size(), budget_, [&](size_t i) {
    const Residual::Option& option = residual_.options[i];
    matching_.add_edge(option.match.left, option.match.right,
                       scores_[option.root] + bonus * required_in(option.match));
  });
  matching_.solve();

  is_cut_.assign(costs_.size(), 0);
  chosen_.clear();
  value_ = 0;
  ptrdiff_t single = 0;
  for (const auto& side : decisions.required) single += std::count(side.begin(), side.end(), 1);
  matching_.for_each_chosen([&](uint32_t i) {
    take(residual_.options[i]);
    single -= required_in(residual_.options[i].match);
  });
  return single == 0;
}

void Rounding::take(const Residual::Option& option) {
  budget_.poll(8 + 4 * size_t{option.end_cut - option.first_cut});
  chosen_.push_back(option.candidate);
  is_taken_[option.root] = 1;
  value_ = add_values(value_, residual_.values[option.root]);
  for (uint32_t k = option.first_choice; k < option.end_choice; ++k) {
    const auto [parent, first] = residual_.choices[k];
    if (is_taken_[parent] == 0) continue;
    const uint32_t better = scores_[first] > scores_[first + 1] ? first : first + 1;
    is_taken_[better] = 1;
    value_ = add_values(value_, residual_.values[better]);
  }
  for (const Residual::Cut& cut : residual_.cuts_of(option))
    is_cut_[cut.open] |= is_taken_[cut.parent];
}

// An option takes repeats for granted, so the answer is checked and valued on the table itself.
std::optional<Answer> Rounding::read_answer(const Decisions& decisions) {
  constexpr Value kImpossible = PairTable::kImpossible;
  values_.assign(table_.nodes.size(), kImpossible);
  is_reached_.assign(table_.nodes.size(), 0);
  VariableSet variables(table_.injective);
  for (size_t i = 0; i < is_cut_.size(); ++i) {
    if (is_cut_[i] == 0) continue;
    const uint32_t node = residual_.open[i].node;
    if (!variables.admits(table_.nodes[node].terms)) return std::nullopt;
    variables.add(table_.nodes[node].terms);
    values_[node] = 0;
  }
  for (uint32_t n = 0; n < table_.nodes.size(); ++n) {
    budget_.poll(8 + 8 * size_t{table_.nodes[n].form_count()});
    if (is_variable(decisions.nodes[n])) values_[n] = 0;
    values_[n] = std::max(values_[n], table_.best_form(table_.nodes[n], values_.data()).second);
  }

  Answer answer;
  for (const uint32_t index : chosen_) {
    const PairTable::Candidate& candidate = table_.candidates[index];
    answer.pairing.push_back(candidate.match);
    answer.value = add_values(answer.value, candidate.value);
    for (const PairTable::Entry& entry : table_.entries_of(candidate)) {
      if (entry.parent != 0) break;
      if (values_[entry.node] == kImpossible) return std::nullopt;
      answer.value = add_values(answer.value, values_[entry.node]);
      is_reached_[entry.node] = 1;
    }
  }
  for (size_t n = table_.nodes.size(); n-- > 0;) {
    if (is_reached_[n] == 0) continue;
    budget_.poll();
    if (const PairTable::Form* form = table_.best_form(table_.nodes[n], values_.data()).first) {
      for (const uint32_t child : table_.children_of(*form)) is_reached_[child] = 1;
    } else if (decisions.nodes[n] != State::kGiven) {
      answer.variables.push_back(table_.nodes[n].terms);
    }
  }
  return answer;
}

}  // namespace generalize::cutting
