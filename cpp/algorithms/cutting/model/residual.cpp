// The rules, applied until none changes anything:
//
//   - Under injectivity, a node that shares a term with a variable is out.
//   - A candidate is dropped if it has no generalization without nodes that are out.
//   - A node is in if every option of some required literal cuts there.
//
// And three of dominance, which never lose all of the best answers:
//
//   - A node is out if the variables suffice to expand it, or if no option can cut there.
//   - Where variables are not counted, a node that clashes with no open one is in.
#include "algorithms/cutting/model/residual.h"

#include <algorithm>

#include "base/containers/polled.h"

namespace generalize::cutting {
namespace {

void zero(std::array<Array<uint32_t>, 2>& tallies) {
  for (Array<uint32_t>& tally : tallies) std::fill(tally.begin(), tally.end(), 0);
}

}  // namespace

Decisions Decisions::none(const PairTable& table) {
  Decisions decisions{Array<State>(table.nodes.size(), State::kOut),
                      Array<uint8_t>(table.candidates.size()), table.required};
  for (const uint32_t node : table.cuttable) decisions.nodes[node] = State::kOpen;
  return decisions;
}

Residual::Residual(const PairTable& table, bool counts_variables, Budget& budget)
    : options(budget),
      values(budget),
      cuts(budget),
      choices(budget),
      open(budget),
      in(budget),
      table_links(budget),
      option_counts{Array<uint32_t>(budget, table.required[0].size()),
                    Array<uint32_t>(budget, table.required[1].size())},
      table_(table),
      counts_variables_(counts_variables),
      budget_(budget),
      best_values_(budget, table.forms.empty() ? 0 : table.nodes.size()),
      marks_(budget, best_values_.size()),
      conjunctions_(budget),
      repeats_(budget),
      node_numbers_(budget, table.nodes.size()),
      link_numbers_(budget, table.link_count()),
      term_tallies_{Array<uint32_t>(budget, table.term_counts[0]),
                    Array<uint32_t>(budget, table.term_counts[1])} {}

bool Residual::build(Decisions& decisions) {
  for (bool changed = true; changed;) {
    if (table_.injective && !exclude_clashes(decisions)) return false;
    if (!table_.forms.empty()) rate_nodes(decisions);
    list_options(decisions);
    if (!can_pair_required(decisions)) return false;
    changed = force_required(decisions);
    if (changed) continue;
    drop_unused_nodes(decisions);
    changed = !counts_variables_ && take_uncontested(decisions);
  }
  list_open(decisions);
  return true;
}

Demand Residual::demand(const Aim& aim, const Incumbent<Answer>& best) const {
  const int64_t wanted = aim.wanted(best);
  if (!aim.counts_variables()) {
    const Value step = table_.value_step;
    return {wanted <= 0 ? wanted : wanted + (step - wanted % step) % step, 0};
  }
  const int64_t more = -wanted - static_cast<int64_t>(in.size());
  return {table_.injective ? *aim.fixed_value : 0,
          std::min(more, static_cast<int64_t>(open.size()))};
}

bool Residual::exclude_clashes(Decisions& decisions) {
  auto& [lefts, rights] = term_tallies_;
  zero(term_tallies_);
  budget_.poll(4 * table_.cuttable.size());
  for (const uint32_t n : table_.cuttable) {
    if (!is_variable(decisions.nodes[n])) continue;
    const auto [left, right] = table_.nodes[n].sides;
    if (lefts[left]++ + rights[right]++ > 0) return false;
  }
  for (const uint32_t n : table_.cuttable) {
    if (decisions.nodes[n] != State::kOpen) continue;
    const auto [left, right] = table_.nodes[n].sides;
    if (lefts[left] + rights[right] > 0) decisions.nodes[n] = State::kOut;
  }
  return true;
}

// Marks the nodes that the variables suffice for.
void Residual::rate_nodes(Decisions& decisions) {
  for (uint32_t n = 0; n < table_.nodes.size(); ++n) {
    const PairTable::Node& node = table_.nodes[n];
    State& state = decisions.nodes[n];
    bool is_covered = false;
    budget_.poll(4);
    for (const PairTable::Form& form : table_.forms_of(node)) {
      const Span<uint32_t> children = table_.children_of(form);
      budget_.poll(4 + children.size());
      is_covered |= std::all_of(children.begin(), children.end(),
                                [&](uint32_t child) { return marks_[child] != 0; });
    }
    if (is_covered && state == State::kOpen) state = State::kOut;
    marks_[n] = is_covered || is_variable(state);
    best_values_[n] = state == State::kOut ? PairTable::kImpossible : 0;
    if (node.form_count() == 0) continue;
    best_values_[n] = std::max(best_values_[n], table_.best_form(node, best_values_.data()).second);
  }
}

void Residual::list_options(Decisions& decisions) {
  options.clear();
  values.clear();
  cuts.clear();
  choices.clear();
  repeats_.clear();
  zero(option_counts);
  budget_.poll(table_.candidates.size());
  for (uint32_t index = 0; index < table_.candidates.size(); ++index) {
    if (decisions.is_dropped[index] != 0) continue;
    if (rate_expansions(decisions, table_.candidates[index])) {
      add_option(decisions, index);
    } else {
      decisions.is_dropped[index] = 1;
    }
  }
}

// Finds, from the leaves up, the expansions that are dead. False if the candidate is.
bool Residual::rate_expansions(const Decisions& decisions, const PairTable::Candidate& candidate) {
  const Span<PairTable::Entry> entries = table_.entries_of(candidate);
  budget_.poll(8 + 8 * entries.size());
  if (conjunctions_.size() < candidate.expansions) conjunctions_.resize(candidate.expansions);
  uint32_t* expansions = conjunctions_.data();
  std::fill_n(expansions, candidate.expansions, kUnreached);
  for (size_t i = entries.size(); i-- > 0;) {
    const PairTable::Entry& entry = entries[i];
    if (decisions.nodes[entry.node] != State::kOut && !entry.barred) continue;
    const uint32_t forms = table_.nodes[entry.node].form_count();
    const uint32_t* own = expansions + entry.first_expansion;
    const bool expands = entry.repeat
                             ? forms > 0 && best_values_[entry.node] != PairTable::kImpossible
                             : std::find(own, own + forms, kUnreached) != own + forms;
    if (expands) continue;
    if (entry.parent == 0) return false;
    expansions[entry.parent] = kDead;
  }
  return true;
}

void Residual::add_option(const Decisions& decisions, uint32_t index) {
  const PairTable::Candidate& candidate = table_.candidates[index];
  const auto size = [](const auto& items) { return static_cast<uint32_t>(items.size()); };
  Option option{index, candidate.match, size(values), size(cuts), 0, size(choices), 0};
  conjunctions_[0] = option.root;
  values.push_back(candidate.value);
  for (const PairTable::Entry& entry : table_.entries_of(candidate)) {
    const uint32_t parent = conjunctions_[entry.parent];
    if (parent >= kUnreached) continue;
    const State state = entry.barred ? State::kOut : decisions.nodes[entry.node];
    if (entry.repeat || candidate.expansions > 1) {
      add_entry(entry, state, parent);
    } else if (state == State::kOpen) {
      cuts.push_back({parent, entry.node, entry.links});
    }
  }
  option.end_cut = size(cuts);
  option.end_choice = size(choices);
  options.push_back(option);
  ++option_counts[0][candidate.match.left];
  ++option_counts[1][candidate.match.right];
}

// Until list_open(), a cut holds its node and its links as the table numbers them.
void Residual::add_entry(const PairTable::Entry& entry, State state, uint32_t parent) {
  const PairTable::Node& node = table_.nodes[entry.node];
  if (entry.repeat) {
    // Taking a repeat to be free, and at its best, keeps the option a tree and the bound true.
    const bool is_leaf = node.form_count() == 0;
    if (!is_leaf) values[parent] = add_values(values[parent], best_values_[entry.node]);
    if (!is_leaf || entry.parent != 0) repeats_.push_back(entry.node);
    return;
  }
  if (is_variable(state) && !table_.counts_tau) return;
  uint32_t* expansions = conjunctions_.data() + entry.first_expansion;
  auto ways = std::count(expansions, expansions + node.form_count(), kUnreached);
  ways += state != State::kOut ? 1 : 0;
  assert(ways > 0);
  // More than two ways make a chain of choices.
  const auto next_way = [&] {
    if (--ways == 0) return parent;
    const auto first = static_cast<uint32_t>(values.size());
    values.push_back(0);
    values.push_back(0);
    choices.push_back({std::exchange(parent, first + 1), first});
    return first;
  };
  for (uint32_t k = 0; k < node.form_count(); ++k) {
    if (expansions[k] == kDead) continue;
    const uint32_t way = expansions[k] = next_way();
    values[way] = add_values(values[way], table_.forms[node.first_form + k].value);
  }
  if (state == State::kOpen) cuts.push_back({parent, entry.node, entry.links});
}

bool Residual::can_pair_required(const Decisions& decisions) const {
  for (size_t side = 0; side < 2; ++side) {
    for (size_t literal = 0; literal < option_counts[side].size(); ++literal) {
      if (decisions.required[side][literal] != 0 && option_counts[side][literal] == 0) return false;
    }
  }
  return true;
}

bool Residual::force_required(Decisions& decisions) {
  const auto each_required = [&](const auto& visit) {
    budget_.poll(4 * (options.size() + cuts.size()));
    for (const Option& option : options) {
      for (size_t side = 0; side < 2; ++side) {
        const uint32_t literal = literal_of(option.match, side);
        if (decisions.required[side][literal] == 0) continue;
        for (const Cut& cut : cuts_of(option)) {
          if (cut.parent == option.root) visit(cut, side, option_counts[side][literal]);
        }
      }
    }
  };
  bool changed = false;
  Array<uint32_t>& uses = link_numbers_;
  std::fill(uses.begin(), uses.end(), 0);
  each_required([&](const Cut& cut, size_t side, uint32_t count) {
    const uint32_t link = cut.links[side];
    if ((link == 0 ? 1 : ++uses[link]) < count) return;
    decisions.nodes[cut.open] = State::kIn;
    changed = true;
  });
  if (table_.injective) return changed;

  // The only option of a required literal keeps its partner from all others.
  const auto is_certain = [&](Match match, size_t side) {
    const uint32_t literal = literal_of(match, side);
    return decisions.required[side][literal] != 0 && option_counts[side][literal] == 1;
  };
  for (size_t side = 0; side < 2; ++side) {
    Array<uint32_t>& keepers = conjunctions_;
    keepers.assign(option_counts[1 - side].size(), kDead);
    for (const Option& option : options) {
      if (is_certain(option.match, side))
        keepers[literal_of(option.match, 1 - side)] = option.candidate;
    }
    for (const Option& option : options) {
      const uint32_t keeper = keepers[literal_of(option.match, 1 - side)];
      if (keeper == kDead || keeper == option.candidate) continue;
      decisions.is_dropped[option.candidate] = 1;
      changed = true;
    }
  }
  return changed;
}

void Residual::drop_unused_nodes(Decisions& decisions) {
  Array<uint32_t>& is_live = node_numbers_;
  std::fill(is_live.begin(), is_live.end(), 0);
  if (!repeats_.empty()) mark_live_repeats(decisions);
  polled_loop(cuts.size(), budget_, [&](size_t i) { is_live[cuts[i].open] = 1; });
  polled_loop(is_live.size(), budget_, [&](size_t n) {
    if (decisions.nodes[n] == State::kOpen && is_live[n] == 0) decisions.nodes[n] = State::kOut;
  });
}

// A repeat may need nodes whose first entries can no longer be reached.
void Residual::mark_live_repeats(const Decisions& decisions) {
  Array<uint32_t>& is_live = node_numbers_;
  for (const uint32_t node : repeats_) is_live[node] = 1;
  for (size_t n = table_.nodes.size(); n-- > 0;) {
    if (is_live[n] == 0 || (!table_.counts_tau && is_variable(decisions.nodes[n]))) continue;
    for (const PairTable::Form& form : table_.forms_of(table_.nodes[n])) {
      const Span<uint32_t> children = table_.children_of(form);
      budget_.poll(4 + 2 * children.size());
      const auto is_dead = [&](uint32_t child) {
        return best_values_[child] == PairTable::kImpossible;
      };
      if (std::any_of(children.begin(), children.end(), is_dead)) continue;
      for (const uint32_t child : children) is_live[child] = 1;
    }
  }
}

bool Residual::take_uncontested(Decisions& decisions) {
  auto& [lefts, rights] = term_tallies_;
  zero(term_tallies_);
  budget_.poll(4 * table_.cuttable.size());
  for (const uint32_t n : table_.cuttable) {
    if (decisions.nodes[n] != State::kOpen) continue;
    ++lefts[table_.nodes[n].sides[0]];
    ++rights[table_.nodes[n].sides[1]];
  }
  bool changed = false;
  for (const uint32_t n : table_.cuttable) {
    if (decisions.nodes[n] != State::kOpen) continue;
    if (lefts[table_.nodes[n].sides[0]] + rights[table_.nodes[n].sides[1]] > 2) continue;
    decisions.nodes[n] = State::kIn;
    changed = true;
  }
  return changed;
}

void Residual::list_open(const Decisions& decisions) {
  std::fill(link_numbers_.begin(), link_numbers_.end(), 0);
  polled_loop(cuts.size(), budget_, [&](size_t i) {
    for (const uint32_t link : cuts[i].links) link_numbers_[link] = 1;
  });
  open.clear();
  in.clear();
  table_links.assign(kFirstLink, 0);
  for (const uint32_t n : table_.cuttable) {
    budget_.poll(4);
    if (decisions.nodes[n] == State::kIn) in.push_back(n);
    if (decisions.nodes[n] != State::kOpen) continue;
    const auto first = static_cast<uint32_t>(table_links.size());
    for (uint32_t link = table_.first_link[n]; link < table_.first_link[n + 1]; ++link) {
      if (link_numbers_[link] == 0) continue;
      link_numbers_[link] = table_links.size();
      table_links.push_back(link);
    }
    node_numbers_[n] = open.size();
    open.push_back({n, first, static_cast<uint32_t>(table_links.size())});
  }
  polled_loop(cuts.size(), budget_, [&](size_t i) {
    Cut& cut = cuts[i];
    assert(decisions.nodes[cut.open] == State::kOpen);
    cut.open = node_numbers_[cut.open];
    for (uint32_t& link : cut.links) link = link == 0 ? i % kFirstLink : link_numbers_[link];
  });
}

}  // namespace generalize::cutting
