#include "algorithms/cutting/model/residual.h"

#include <algorithm>

#include "base/polled.h"

namespace generalize::cutting {
namespace {

using Node = PairTable::Node;
constexpr uint32_t kNone = PairTable::kNone;

std::array<uint32_t, 2> literals_of(const PairTable::Candidate& candidate) {
  return {candidate.match.left, candidate.match.right};
}

void zero(std::array<std::vector<uint32_t>, 2>& tallies) {
  for (std::vector<uint32_t>& tally : tallies) std::fill(tally.begin(), tally.end(), 0);
}

// The items that are in take one place on each side; open items that want a taken place are out.
template <class PlacesOf>
bool exclude_rivals(std::vector<State>& states, std::array<std::vector<uint32_t>, 2>& taken,
                    Budget& budget, const PlacesOf& places_of) {
  zero(taken);
  budget.poll(2 * states.size());
  for (size_t i = 0; i < states.size(); ++i) {
    if (states[i] != State::kIn) continue;
    const std::array<uint32_t, 2> places = places_of(i);
    if (taken[0][places[0]]++ + taken[1][places[1]]++ > 0) return false;
  }
  for (size_t i = 0; i < states.size(); ++i) {
    if (states[i] != State::kOpen) continue;
    const std::array<uint32_t, 2> places = places_of(i);
    if (taken[0][places[0]] + taken[1][places[1]] > 0) states[i] = State::kOut;
  }
  return true;
}

}  // namespace

Decisions Decisions::none(const PairTable& table) {
  Decisions decisions;
  for (const Node& node : table.nodes) {
    decisions.nodes.push_back(node.may_cut ? State::kOpen : State::kOut);
  }
  for (const PairTable::Candidate& candidate : table.candidates) {
    decisions.candidates.push_back(candidate.forced ? State::kIn : State::kOpen);
  }
  return decisions;
}

Residual::Residual(const PairTable& table, bool counts_variables, Budget& budget)
    : table_(table),
      counts_variables_(counts_variables),
      counts_tau_(table.problem.criteria.injective &&
                  table.problem.criteria.measure == Measure::kTau),
      has_expansions_(std::any_of(table.nodes.begin(), table.nodes.end(),
                                  [](const Node& node) { return node.may_expand; })),
      budget_(budget),
      best_worth_(polled_vector<Value>(table.nodes.size(), 0, budget)),
      marks_(table.nodes.size()),
      is_live_(table.nodes.size()),
      slot_numbers_(polled_vector(table.slot_count(), 0U, budget)) {
  // Growing these would copy them, which can't be interrupted.
  const auto can_fork = [&](const PairTable::Entry& entry) {
    budget.poll(4);
    return table.nodes[entry.node].may_expand;
  };
  const auto most_forks = static_cast<size_t>(
      has_expansions_ ? std::count_if(table.entries.begin(), table.entries.end(), can_fork) : 0);
  options.reserve(table.candidates.size());
  worths.reserve(table.candidates.size() + most_forks);
  needs.reserve(table.entries.size());
  forks.reserve(most_forks);
  open.reserve(table.cuttable.size());
  table_slots.reserve(table.slot_count());
  for (size_t side = 0; side < 2; ++side) {
    term_tally_[side].resize(table.term_counts[side]);
    literal_tally_[side].resize(table.required[side].size());
  }
}

bool Residual::build(Decisions& decisions) {
  do {
    if (!exclude_clashes(decisions)) return false;
    if (has_expansions_) rate_nodes(decisions);
    if (!list_options(decisions)) return false;
  } while (force_what_is_left(decisions));
  list_open(decisions);
  return true;
}

bool Residual::exclude_clashes(Decisions& decisions) {
  return exclude_rivals(decisions.candidates, literal_tally_, budget_,
                        [&](size_t i) { return literals_of(table_.candidates[i]); }) &&
         (!table_.problem.criteria.injective ||
          exclude_rivals(decisions.nodes, term_tally_, budget_,
                         [&](size_t i) { return table_.nodes[i].sides; }));
}

Value Residual::expanded_worth(const Node& node) const {
  if (!node.may_expand) return kImpossible;
  Value worth = node.worth;
  for (uint32_t k = node.first_child; k < node.end_child; ++k) {
    if (best_worth_[table_.children[k]] == kImpossible) return kImpossible;
    worth = add_values(worth, best_worth_[table_.children[k]]);
  }
  return worth;
}

// Marks the nodes that the variables which are in cover. Cutting above those would be a waste.
void Residual::rate_nodes(Decisions& decisions) {
  for (uint32_t n = 0; n < table_.nodes.size(); ++n) {
    const Node& node = table_.nodes[n];
    State& state = decisions.nodes[n];
    budget_.poll(4 + node.end_child - node.first_child);
    bool covered = node.may_expand;
    for (uint32_t k = node.first_child; covered && k < node.end_child; ++k) {
      covered = marks_[table_.children[k]] != 0;
    }
    if (covered && state == State::kOpen) state = State::kOut;
    marks_[n] = covered || state == State::kIn;
    best_worth_[n] = std::max(expanded_worth(node), state == State::kOut ? kImpossible : 0);
  }
}

bool Residual::list_options(Decisions& decisions) {
  options.clear();
  worths.clear();
  needs.clear();
  forks.clear();
  repeats_.clear();
  std::vector<State>& states = decisions.candidates;
  for (uint32_t index = 0; index < states.size(); ++index) {
    if (states[index] == State::kIn && !add_option(decisions, index)) return false;
  }
  paired = options.size();
  for (uint32_t index = 0; index < states.size(); ++index) {
    if (states[index] == State::kOpen && !add_option(decisions, index)) states[index] = State::kOut;
  }
  return true;
}

// Finds, from the leaves up, what each entry can still do. False if the candidate is impossible.
bool Residual::rate_entries(const Decisions& decisions, const PairTable::Candidate& candidate) {
  const PairTable::Entry* entries = table_.entries.data() + candidate.first_entry;
  const uint32_t count = candidate.end_entry - candidate.first_entry;
  if (places_.size() < count) places_.resize(count);
  for (uint32_t i = 0; i < count; ++i) {
    const uint32_t node = entries[i].node;
    places_[i].may_cut = decisions.nodes[node] != State::kOut && !entries[i].barred;
    places_[i].may_expand =
        has_expansions_ && table_.nodes[node].may_expand && best_worth_[node] != kImpossible;
  }
  for (uint32_t i = count; i-- > 0;) {
    if (places_[i].may_cut || places_[i].may_expand) continue;
    if (entries[i].parent == kNone) return false;
    places_[entries[i].parent].may_expand = false;
  }
  return true;
}

bool Residual::add_option(const Decisions& decisions, uint32_t index) {
  const PairTable::Candidate& candidate = table_.candidates[index];
  budget_.poll(8 + 8 * size_t{candidate.end_entry - candidate.first_entry});
  if (!rate_entries(decisions, candidate)) return false;
  const auto size = [](const auto& items) { return static_cast<uint32_t>(items.size()); };
  Option option{index, size(worths), size(needs), 0, size(forks), 0};
  worths.push_back(candidate.worth);
  for (uint32_t i = 0; i < candidate.end_entry - candidate.first_entry; ++i) {
    const PairTable::Entry& entry = table_.entries[candidate.first_entry + i];
    Place& place = places_[i];
    const uint32_t group = entry.parent == kNone ? option.group : places_[entry.parent].group;
    place.group = kNone;
    if (group == kNone) continue;
    const bool is_in = place.may_cut && decisions.nodes[entry.node] == State::kIn;
    if (entry.repeat) {
      // Taking a repeat to be free, and at its best, keeps the entries a tree.
      worths[group] = add_values(worths[group], place.may_expand ? best_worth_[entry.node] : 0);
      if (entry.parent != kNone || place.may_expand) repeats_.push_back(entry.node);
    } else if (!place.may_expand || (is_in && !counts_tau_)) {
      if (!is_in) needs.push_back({group, entry.node, entry.slots});
    } else if (!place.may_cut) {
      place.group = group;
      worths[group] = add_values(worths[group], table_.nodes[entry.node].worth);
    } else {
      place.group = size(worths);
      worths.push_back(table_.nodes[entry.node].worth);
      forks.push_back({group, entry.node, is_in ? Slots{0, 0} : entry.slots, place.group});
    }
  }
  option.end_need = size(needs);
  option.end_fork = size(forks);
  options.push_back(option);
  return true;
}

bool Residual::force_what_is_left(Decisions& decisions) {
  bool changed = false;
  const auto force = [&](const Option& option) {
    for (uint32_t k = option.first_need; k < option.end_need; ++k) {
      if (needs[k].group != option.group) continue;
      decisions.nodes[needs[k].node] = State::kIn;
      changed = true;
    }
  };
  std::for_each(options.begin(), options.begin() + paired, force);
  if (table_.problem.criteria.injective) return changed;

  zero(literal_tally_);
  budget_.poll(4 * options.size());
  for (const Option& option : options) {
    const Match match = table_.candidates[option.candidate].match;
    ++literal_tally_[0][match.left];
    ++literal_tally_[1][match.right];
  }
  for (size_t i = paired; i < options.size(); ++i) {
    const auto literals = literals_of(table_.candidates[options[i].candidate]);
    for (size_t side = 0; side < 2; ++side) {
      if (literal_tally_[side][literals[side]] == 1 && table_.required[side][literals[side]]) {
        decisions.candidates[options[i].candidate] = State::kIn;
        force(options[i]);
      }
    }
  }
  return changed;
}

void Residual::list_open(Decisions& decisions) {
  const auto for_each_use = [&](auto&& visit) {
    budget_.poll(2 * (needs.size() + forks.size()));
    for (Need& need : needs) visit(need.node, need.slots);
    for (Fork& fork : forks) visit(fork.node, fork.slots);
  };
  std::fill(slot_numbers_.begin(), slot_numbers_.end(), 0);
  std::fill(is_live_.begin(), is_live_.end(), 0);
  for_each_use([&](uint32_t node, const Slots& slots) {
    is_live_[node] = 1;
    slot_numbers_[slots[0]] = slot_numbers_[slots[1]] = 1;
  });
  if (has_expansions_) mark_live_repeats(decisions);

  zero(term_tally_);
  for (uint32_t n = 0; n < table_.nodes.size() && !counts_variables_; ++n) {
    if (decisions.nodes[n] != State::kOpen || is_live_[n] == 0) continue;
    for (size_t side = 0; side < 2; ++side) ++term_tally_[side][table_.nodes[n].sides[side]];
  }
  open.clear();
  table_slots.assign(1, 0);
  variables_in = 0;
  for (const uint32_t n : table_.cuttable) {
    budget_.poll(4);
    State& state = decisions.nodes[n];
    if (state == State::kOpen && is_live_[n] == 0) state = State::kOut;
    if (state == State::kOpen && !counts_variables_) {
      const std::array<uint32_t, 2>& sides = table_.nodes[n].sides;
      if (term_tally_[0][sides[0]] + term_tally_[1][sides[1]] == 2) state = State::kIn;
    }
    variables_in += state == State::kIn ? 1 : 0;
    if (is_live_[n] == 0) continue;
    const auto first = static_cast<uint32_t>(table_slots.size());
    for (uint32_t slot = table_.first_slot[n]; slot < table_.first_slot[n + 1]; ++slot) {
      if (slot_numbers_[slot] == 0) continue;
      slot_numbers_[slot] = state == State::kOpen ? table_slots.size() : 0;
      if (state == State::kOpen) table_slots.push_back(slot);
    }
    if (state == State::kOpen)
      open.push_back({n, first, static_cast<uint32_t>(table_slots.size())});
  }
  slot_numbers_[0] = 0;
  for_each_use([&](uint32_t, Slots& slots) {
    slots = {slot_numbers_[slots[0]], slot_numbers_[slots[1]]};
  });
}

// A repeat may need nodes whose first entries can no longer be reached.
void Residual::mark_live_repeats(const Decisions& decisions) {
  if (repeats_.empty()) return;
  std::fill(marks_.begin(), marks_.end(), 0);
  for (const uint32_t node : repeats_) marks_[node] = 1;
  for (auto n = static_cast<uint32_t>(table_.nodes.size()); n-- > 0;) {
    if (marks_[n] == 0) continue;
    const Node& node = table_.nodes[n];
    budget_.poll(4 + 2 * (node.end_child - node.first_child));
    is_live_[n] = 1;
    if (!counts_tau_ && decisions.nodes[n] == State::kIn) continue;
    if (expanded_worth(node) == kImpossible) continue;
    for (uint32_t k = node.first_child; k < node.end_child; ++k) marks_[table_.children[k]] = 1;
  }
}

}  // namespace generalize::cutting
