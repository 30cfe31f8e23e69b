#include "algorithms/ordered/chains.h"

#include <algorithm>

#include "base/containers/polled.h"

namespace generalize::ordered {

uint32_t Chains::heaviest_within(size_t rank) const {
  uint32_t best = kNone;
  for (; rank > 0; rank &= rank - 1) {
    if (total(best) < total(tree_[rank])) best = tree_[rank];
  }
  return best;
}

uint32_t Chains::sweep(Span<Link> links, bool backwards) {
  tree_.assign(width_ + 1, kNone);
  totals_.assign(links.size(), {});
  previous_.resize(links.size());
  for (size_t k = 0; k < links.size(); ++k) {
    budget_.poll(32);
    const auto link = static_cast<uint32_t>(backwards ? links.size() - 1 - k : k);
    const auto& [match, gain] = links[link];
    if (gain.first == 0) continue;
    size_t rank = backwards ? width_ - match.right : match.right + 1;
    previous_[link] = heaviest_within(rank - 1);
    totals_[link] = total(previous_[link]) + gain;
    for (; rank <= width_ && total(tree_[rank]) < totals_[link]; rank += rank & (~rank + 1))
      tree_[rank] = link;
  }
  return heaviest_within(width_);
}

BestChains::BestChains(Span<Link> given, size_t width, Budget& budget) : links(budget) {
  Chains forward(width, budget);
  Chains backward(width, budget);
  const uint32_t last = forward.sweep(given);
  const Gain best = forward.total(last);
  for (uint32_t link = last; link != Chains::kNone; link = forward.previous(link))
    example.push_back(given[link].match);
  backward.sweep(given, true);
  checked(std::max(best.first, best.second));

  Array<uint32_t> kept(budget);
  Array<Gain> stages(budget, 1);
  polled_loop(given.size(), budget, [&](size_t link) {
    assert(given[link].gain.first > 0);
    if (forward.total(forward.previous(link)) + backward.total(link) < best) return;
    kept.push_back(link);
    stages.push_back(forward.total(link));
  });
  polled_sort(stages, budget, [](Gain total) { return total; });
  Gain* const end =
      std::unique(stages.begin(), stages.end(), [](Gain a, Gain b) { return !(a < b); });
  last_stage = end - stages.begin() - 1;
  const auto stage_after = [&](uint32_t link) {
    budget.poll();
    return std::lower_bound(stages.begin(), end, forward.total(link)) - stages.begin();
  };

  for (const uint32_t link : kept) {
    const Value stages_spanned = stage_after(link) - stage_after(forward.previous(link));
    links.push_back({given[link].match, {stages_spanned, 0}});
  }
}

}  // namespace generalize::ordered
