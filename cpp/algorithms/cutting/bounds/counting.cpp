// Say that d required literals cut at a term t whichever candidate they take, and that no open site
// of t can serve more than c matches. Then at least ⌈d / c⌉ more variables stand for t. A variable
// stands for just one term of each goal, so these numbers add up over the terms of a goal.
#include "algorithms/cutting/bounds/counting.h"

#include <algorithm>

#include "base/containers/polled.h"

namespace generalize::cutting {
namespace {

uint32_t group_of(uint32_t term, const Quotas& quotas) {
  return quotas.least.empty() ? 0 : quotas.group_of_term[term];
}
int64_t quota_of(uint32_t group, const Quotas& quotas) {
  return quotas.least.empty() ? 0 : quotas.least[group];
}

}  // namespace

Counting::Counting(const PairTable& table, const Residual& residual, Budget& budget)
    : table_(table),
      residual_(residual),
      budget_(budget),
      shared_(budget),
      needed_(budget),
      capacities_(budget),
      is_seen_(budget),
      users_(budget),
      counts_(budget) {}

int64_t Counting::least(size_t side, const Decisions& decisions, const Quotas& quotas) {
  needed_.assign(table_.term_counts[side], 0);
  if (count_users(side, decisions)) divide_by_capacity(side);
  counts_.assign(std::max<size_t>(1, quotas.least.size()), 0);
  for (const uint32_t site : residual_.in)
    ++counts_[group_of(table_.sites[site].term_numbers[side], quotas)];
  for (uint32_t term = 0; term < needed_.size(); ++term) {
    counts_[group_of(term, quotas)] += needed_[term];
  }
  int64_t total = 0;
  for (uint32_t group = 0; group < counts_.size(); ++group) {
    total += std::max(counts_[group], quota_of(group, quotas));
  }
  return total;
}

bool Counting::fix(size_t side, Decisions& decisions, const Quotas& quotas) const {
  bool changed = false;
  polled_loop(residual_.open.size(), budget_, [&](size_t open) {
    const uint32_t term = term_of(open, side);
    const uint32_t group = group_of(term, quotas);
    if (needed_[term] > 0 || counts_[group] < quota_of(group, quotas)) return;
    decisions.sites[residual_.open[open].site] = State::kOut;
    changed = true;
  });
  return changed;
}

// Gives false if no literal has a term that it must cut at.
bool Counting::count_users(size_t side, const Decisions& decisions) {
  shared_.assign(decisions.required[side].size(), {});
  for (uint32_t index = 0; index < residual_.candidates.size(); ++index) {
    const Residual::Candidate& candidate = residual_.candidates[index];
    budget_.poll(4 + 8 * size_t{candidate.end_cut - candidate.first_cut});
    if (decisions.required[side][literal_of(candidate.match, side)] == 0) continue;
    Shared& shared = shared_[literal_of(candidate.match, side)];
    const bool is_first = shared.size == 0;
    for (const Residual::Cut& cut : residual_.cuts_of(candidate)) {
      if (cut.parent != candidate.root) continue;
      const uint32_t term = term_of(cut.open, side);
      const size_t at = std::find(shared.terms, shared.terms + shared.size, term) - shared.terms;
      if (at < shared.size) {
        if (std::exchange(shared.last_candidate[at], index) != index) ++shared.candidates[at];
      } else if (is_first && at < kMostTerms) {
        shared.terms[shared.size++] = term;
        shared.last_candidate[at] = index;
        shared.candidates[at] = 1;
      }
    }
  }
  bool found = false;
  for (uint32_t literal = 0; literal < shared_.size(); ++literal) {
    const Shared& shared = shared_[literal];
    for (size_t at = 0; at < shared.size; ++at) {
      if (shared.candidates[at] == residual_.candidate_counts[side][literal]) {
        ++needed_[shared.terms[at]];
        found = true;
      }
    }
  }
  return found;
}

// A site serves no more matches than it has literals in either goal. These are counted by their
// links, and a literal whose link is left out has just one cut there.
void Counting::divide_by_capacity(size_t side) {
  is_seen_.assign(residual_.table_links.size(), 0);
  users_.assign(residual_.open.size(), {0, 0});
  polled_loop(residual_.cuts.size(), budget_, [&](size_t i) {
    const Residual::Cut& cut = residual_.cuts[i];
    for (size_t end = 0; end < 2; ++end) {
      const uint32_t link = cut.links[end];
      users_[cut.open][end] += (link < Residual::kFirstLink) | (is_seen_[link] == 0);
      is_seen_[link] = 1;
    }
  });
  capacities_.assign(needed_.size(), 1);
  polled_loop(users_.size(), budget_, [&](size_t open) {
    uint32_t& capacity = capacities_[term_of(open, side)];
    capacity = std::max(capacity, std::min(users_[open][0], users_[open][1]));
  });
  for (uint32_t term = 0; term < needed_.size(); ++term) {
    needed_[term] = (needed_[term] + capacities_[term] - 1) / capacities_[term];
  }
}

}  // namespace generalize::cutting
