#include "algorithms/cutting/exact/as_set_cover.h"

#include "algorithms/cutting/model/residual.h"
#include "solvers/set_cover.h"

namespace generalize::cutting {
namespace {

// What one candidate offers: to cover an element by cutting at a site, or for free if the site is
// kNone. The element is the candidate's block; a forced pair is an element of its own.
struct Offer {
  uint32_t element;
  uint32_t site;
};

std::optional<Array<Offer>> list_offers(const PairTable& table, const SubtermIndex& left,
                                        Numbering& elements, Budget& budget) {
  Array<Offer> offers(budget);
  for (const auto& [match, first, end, expansions, value] : table.candidates) {
    const bool forced = left.block(match.left) == SubtermIndex::kNoBlock;
    budget.poll(16 + 4 * size_t{end - first});
    Offer offer{elements(pair_key(left.block(match.left), forced ? match.left : 0)),
                PairTable::kNone};
    for (uint32_t at = first; at < end; ++at) {
      const PairTable::Entry& entry = table.entries[at];
      if (entry.repeat || !table.sites[entry.site].may_cut) continue;
      if (offer.site != PairTable::kNone && offer.site != entry.site) return std::nullopt;
      offer.site = entry.site;
    }
    offers.push_back(offer);
  }
  return offers;
}

}  // namespace

bool has_single_pair_blocks(const Array<Block>& blocks) {
  return std::all_of(blocks.begin(), blocks.end(),
                     [](const Block& block) { return block.capacity() == 1; });
}

std::optional<bool> solve_as_set_cover(const PairTable& table, const SubtermIndex& left,
                                       const Aim& aim, Incumbent<Answer>& best, Budget& budget) {
  Numbering elements;
  const std::optional<Array<Offer>> offers = list_offers(table, left, elements, budget);
  if (!offers) return std::nullopt;
  Unleased<bool> is_free(elements.size());
  for (const Offer offer : *offers) {
    if (offer.site == PairTable::kNone) is_free[offer.element] = true;
  }
  Numbering unfree;
  const auto sets = Lists<uint32_t>::gather(table.sites.size(), budget, [&](auto&& add) {
    FlatMap<bool> listed;
    for (const auto [element, site] : *offers) {
      budget.poll(32);
      if (!is_free[element] && listed.insert(pair_key(element, site), true).second)
        add(site, unfree(element));
    }
  });

  Incumbent<Unleased<uint32_t>> cover(best.value(), {});
  const bool finished =
      find_smallest_cover(sets, unfree.size(), aim.floor, aim.ceiling, cover, budget);
  if (cover.value() == best.value()) return finished;

  // Each element takes its first candidate that is free or, failing that, cuts at a site of the
  // cover.
  Answer answer{{}, {}, *aim.fixed_value};
  Array<State> sites(budget, table.sites.size(), State::kOut);
  for (const uint32_t site : cover.answer()) sites[site] = State::kOpen;
  Unleased<bool> is_paired(elements.size());
  for (size_t i = 0; i < offers->size(); ++i) {
    const auto [element, site] = (*offers)[i];
    const bool fits = site == PairTable::kNone || (!is_free[element] && sites[site] != State::kOut);
    if (!fits || is_paired[element]) continue;
    is_paired[element] = true;
    answer.pairing.push_back(table.candidates[i].match);
    if (site != PairTable::kNone && std::exchange(sites[site], State::kIn) != State::kIn) {
      answer.variables.push_back(table.sites[site].terms);
    }
  }
  best.offer(aim.score(answer), answer);
  return finished;
}

}  // namespace generalize::cutting
