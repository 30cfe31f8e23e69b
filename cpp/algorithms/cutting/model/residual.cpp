// These rules are applied until none changes anything:
//
//   - Under injectivity, a site that clashes with a variable is out.
//   - A candidate is dropped if it can't be generalized without a site that is out.
//   - A site is in if every candidate of some required literal has to cut there.
//   - The only candidate of a required literal takes its partner away from all other candidates.
//
// At the end, a site at which no candidate can cut is out too, since no answer gains by it.
#include "algorithms/cutting/model/residual.h"

#include <algorithm>

#include "base/containers/polled.h"
#include "base/techniques.h"

namespace generalize::cutting {
namespace {

void zero(std::array<Unleased<uint32_t>, 2>& tallies) {
  for (Array<uint32_t>& tally : tallies) std::fill(tally.begin(), tally.end(), 0);
}

}  // namespace

Decisions Decisions::none(const PairTable& table) {
  Decisions decisions{Unleased<State>(table.sites.size(), State::kOut),
                      Unleased<uint8_t>(table.candidates.size()), table.required};
  for (const uint32_t site : table.cuttable) decisions.sites[site] = State::kOpen;
  return decisions;
}

Residual::Residual(const PairTable& table, Budget& budget)
    : candidates(budget),
      values(budget),
      cuts(budget),
      forks(budget),
      open(budget),
      in(budget),
      table_links(budget),
      candidate_counts{Array<uint32_t>(budget, table.required[0].size()),
                       Array<uint32_t>(budget, table.required[1].size())},
      table_(table),
      budget_(budget),
      best_values_(budget, table.forms.empty() ? 0 : table.sites.size()),
      way_of_expansion_(budget),
      keepers_(budget),
      repeats_(budget),
      site_numbers_(budget, table.sites.size()),
      link_numbers_(budget, table.link_count()),
      term_tallies_{Array<uint32_t>(budget, table.term_counts[0]),
                    Array<uint32_t>(budget, table.term_counts[1])} {}

bool Residual::build(Decisions& decisions) {
  for (bool changed = true; changed;) {
    if (table_.injective && !exclude_clashes(decisions)) return false;
    if (!table_.forms.empty()) rate_sites(decisions);
    list_candidates(decisions);
    if (!can_pair_required(decisions)) return false;
    if (!budget_.uses(Technique::kForcedSites)) break;
    changed = force_required(decisions);
    budget_.count(Technique::kForcedSites, changed ? 1 : 0);
  }
  drop_unused_sites(decisions);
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
    if (!is_variable(decisions.sites[n])) continue;
    const auto [left, right] = table_.sites[n].term_numbers;
    if (lefts[left]++ + rights[right]++ > 0) return false;
  }
  for (const uint32_t n : table_.cuttable) {
    if (decisions.sites[n] != State::kOpen) continue;
    const auto [left, right] = table_.sites[n].term_numbers;
    if (lefts[left] + rights[right] > 0) decisions.sites[n] = State::kOut;
  }
  return true;
}

// Finds the best value of each site, from the leaves up.
void Residual::rate_sites(const Decisions& decisions) {
  for (uint32_t n = 0; n < table_.sites.size(); ++n) {
    const PairTable::Site& site = table_.sites[n];
    budget_.poll(4);
    best_values_[n] = decisions.sites[n] == State::kOut ? PairTable::kImpossible : 0;
    if (site.form_count() == 0) continue;
    for (const PairTable::Form& form : table_.forms_of(site))
      budget_.poll(4 + table_.children_of(form).size());
    best_values_[n] = std::max(best_values_[n], table_.best_form(site, best_values_.data()).second);
  }
}

void Residual::list_candidates(Decisions& decisions) {
  candidates.clear();
  values.clear();
  cuts.clear();
  forks.clear();
  repeats_.clear();
  zero(candidate_counts);
  budget_.poll(table_.candidates.size());
  for (uint32_t index = 0; index < table_.candidates.size(); ++index) {
    if (decisions.is_dropped[index] != 0) continue;
    if (rate_expansions(decisions, table_.candidates[index])) {
      add_candidate(decisions, index);
    } else {
      decisions.is_dropped[index] = 1;
    }
  }
}

// Marks the expansions that are impossible, from the leaves up. Gives false if the candidate itself
// is.
bool Residual::rate_expansions(const Decisions& decisions, const PairTable::Candidate& candidate) {
  const Span<PairTable::Entry> entries = table_.entries_of(candidate);
  budget_.poll(8 + 8 * entries.size());
  if (way_of_expansion_.size() < candidate.expansions)
    way_of_expansion_.resize(candidate.expansions);
  uint32_t* expansions = way_of_expansion_.data();
  std::fill_n(expansions, candidate.expansions, kUnreached);
  for (size_t i = entries.size(); i-- > 0;) {
    const PairTable::Entry& entry = entries[i];
    if (decisions.sites[entry.site] != State::kOut && !entry.barred) continue;
    const uint32_t forms = table_.sites[entry.site].form_count();
    const uint32_t* own = expansions + entry.first_expansion;
    const bool expands = entry.repeat
                             ? forms > 0 && best_values_[entry.site] != PairTable::kImpossible
                             : std::find(own, own + forms, kUnreached) != own + forms;
    if (expands) continue;
    if (entry.parent == 0) return false;
    expansions[entry.parent] = kDead;
  }
  return true;
}

void Residual::add_candidate(const Decisions& decisions, uint32_t index) {
  const PairTable::Candidate& candidate = table_.candidates[index];
  const auto size = [](const auto& items) { return static_cast<uint32_t>(items.size()); };
  Candidate live{index, candidate.match, size(values), size(cuts), 0, size(forks), 0};
  way_of_expansion_[0] = live.root;
  values.push_back(candidate.value);
  for (const PairTable::Entry& entry : table_.entries_of(candidate)) {
    const uint32_t parent = way_of_expansion_[entry.parent];
    if (parent >= kUnreached) continue;
    const State state = entry.barred ? State::kOut : decisions.sites[entry.site];
    if (entry.repeat || candidate.expansions > 1) {
      add_entry(entry, state, parent);
    } else if (state == State::kOpen) {
      cuts.push_back({parent, entry.site, entry.links});
    }
  }
  live.end_cut = size(cuts);
  live.end_fork = size(forks);
  candidates.push_back(live);
  ++candidate_counts[0][candidate.match.left];
  ++candidate_counts[1][candidate.match.right];
}

// Until list_open(), a cut holds its site and its links as the table numbers them.
void Residual::add_entry(const PairTable::Entry& entry, State state, uint32_t parent) {
  const PairTable::Site& site = table_.sites[entry.site];
  if (entry.repeat) {
    // Taking a repeat to be free, and at its best, keeps the candidate a tree and the bound true.
    const bool is_leaf = site.form_count() == 0;
    if (!is_leaf) values[parent] = add_values(values[parent], best_values_[entry.site]);
    if (!is_leaf || entry.parent != 0) repeats_.push_back(entry.site);
    return;
  }
  // If τ does not count, no way is better than a variable that is paid for already.
  if (is_variable(state) && !table_.counts_tau) return;
  uint32_t* expansions = way_of_expansion_.data() + entry.first_expansion;
  auto ways = std::count(expansions, expansions + site.form_count(), kUnreached);
  ways += state != State::kOut ? 1 : 0;
  assert(ways > 0);
  // More than two ways make a chain of forks.
  const auto next_way = [&] {
    if (--ways == 0) return parent;
    const auto first = static_cast<uint32_t>(values.size());
    values.push_back(0);
    values.push_back(0);
    forks.push_back({std::exchange(parent, first + 1), first});
    return first;
  };
  for (uint32_t k = 0; k < site.form_count(); ++k) {
    if (expansions[k] == kDead) continue;
    const uint32_t way = expansions[k] = next_way();
    values[way] = add_values(values[way], table_.forms[site.first_form + k].value);
  }
  if (state == State::kOpen) cuts.push_back({parent, entry.site, entry.links});
}

bool Residual::can_pair_required(const Decisions& decisions) const {
  for (size_t side = 0; side < 2; ++side) {
    for (size_t literal = 0; literal < candidate_counts[side].size(); ++literal) {
      if (decisions.required[side][literal] != 0 && candidate_counts[side][literal] == 0)
        return false;
    }
  }
  return true;
}

// Applies the two rules about required literals. Gives true if it decided something.
bool Residual::force_required(Decisions& decisions) {
  const auto each_required = [&](const auto& visit) {
    budget_.poll(4 * (candidates.size() + cuts.size()));
    for (const Candidate& candidate : candidates) {
      for (size_t side = 0; side < 2; ++side) {
        const uint32_t literal = literal_of(candidate.match, side);
        if (decisions.required[side][literal] == 0) continue;
        for (const Cut& cut : cuts_of(candidate)) {
          if (cut.parent == candidate.root) visit(cut, side, candidate_counts[side][literal]);
        }
      }
    }
  };
  bool changed = false;
  // A link belongs to one literal and one site, so its uses count the candidates of that literal
  // that have to cut there.
  Array<uint32_t>& uses = link_numbers_;
  std::fill(uses.begin(), uses.end(), 0);
  each_required([&](const Cut& cut, size_t side, uint32_t count) {
    const uint32_t link = cut.links[side];
    if ((link == 0 ? 1 : ++uses[link]) < count) return;
    decisions.sites[cut.open] = State::kIn;
    changed = true;
  });
  if (table_.injective) return changed;

  // The only candidate of a required literal keeps its partner from all others.
  const auto is_certain = [&](Match match, size_t side) {
    const uint32_t literal = literal_of(match, side);
    return decisions.required[side][literal] != 0 && candidate_counts[side][literal] == 1;
  };
  for (size_t side = 0; side < 2; ++side) {
    keepers_.assign(candidate_counts[1 - side].size(), kDead);
    for (const Candidate& candidate : candidates) {
      if (is_certain(candidate.match, side))
        keepers_[literal_of(candidate.match, 1 - side)] = candidate.index;
    }
    for (const Candidate& candidate : candidates) {
      const uint32_t keeper = keepers_[literal_of(candidate.match, 1 - side)];
      if (keeper == kDead || keeper == candidate.index) continue;
      decisions.is_dropped[candidate.index] = 1;
      changed = true;
    }
  }
  return changed;
}

void Residual::drop_unused_sites(Decisions& decisions) {
  Array<uint32_t>& is_live = site_numbers_;
  std::fill(is_live.begin(), is_live.end(), 0);
  if (!repeats_.empty()) mark_live_repeats(decisions);
  polled_loop(cuts.size(), budget_, [&](size_t i) { is_live[cuts[i].open] = 1; });
  polled_loop(is_live.size(), budget_, [&](size_t n) {
    if (decisions.sites[n] == State::kOpen && is_live[n] == 0) decisions.sites[n] = State::kOut;
  });
}

// A repeat has no entries below it. It may still need the sites there, even if their own entries
// can no longer be reached.
void Residual::mark_live_repeats(const Decisions& decisions) {
  Array<uint32_t>& is_live = site_numbers_;
  for (const uint32_t site : repeats_) is_live[site] = 1;
  for (size_t n = table_.sites.size(); n-- > 0;) {
    if (is_live[n] == 0 || (!table_.counts_tau && is_variable(decisions.sites[n]))) continue;
    for (const PairTable::Form& form : table_.forms_of(table_.sites[n])) {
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

// Numbers the open sites and their links densely, and rewrites the cuts in those numbers.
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
    if (decisions.sites[n] == State::kIn) in.push_back(n);
    if (decisions.sites[n] != State::kOpen) continue;
    const auto first = static_cast<uint32_t>(table_links.size());
    for (uint32_t link = table_.first_link[n]; link < table_.first_link[n + 1]; ++link) {
      if (link_numbers_[link] == 0) continue;
      link_numbers_[link] = table_links.size();
      table_links.push_back(link);
    }
    site_numbers_[n] = open.size();
    open.push_back({n, first, static_cast<uint32_t>(table_links.size())});
  }
  polled_loop(cuts.size(), budget_, [&](size_t i) {
    Cut& cut = cuts[i];
    assert(decisions.sites[cut.open] == State::kOpen);
    cut.open = site_numbers_[cut.open];
    for (uint32_t& link : cut.links) link = link == 0 ? i % kFirstLink : link_numbers_[link];
  });
}

}  // namespace generalize::cutting
