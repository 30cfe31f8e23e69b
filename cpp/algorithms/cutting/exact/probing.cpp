// An answer, cut down to some literals of one goal, is an answer for those alone. So no answer has
// more value than the components of a goal can get one by one; and since their terms differ, none
// has fewer variables than they need one by one. The relaxation misses this where it spreads each
// component thinly over many partners: it cannot see that no triangle fits a square.
#include "algorithms/cutting/exact/probing.h"

#include <algorithm>

#include "base/techniques.h"

namespace generalize::cutting {
namespace {

// Probes the components of one goal. Those that a symmetry maps onto each other are twins, of which
// only the first is solved.
class Prober {
 public:
  Prober(const PairTable& table, const Subproblem& root, const Residual& residual, size_t side,
         Orbits& orbits, Budget& budget)
      : table_(table),
        root_(root),
        side_(side),
        orbits_(orbits),
        budget_(budget),
        component_of_(budget),
        twins_(0, budget) {
    find_components(residual);
  }

  void probe(const Aim& aim, Work work, ComponentBounds& bounds) {
    if (components_.size() <= kFirstComponent + 1) return;
    deadline_ = budget_.work() + work;
    twins_.reset(components_.size());
    orbits_.join_images(side_, components_, root_.decisions, twins_);
    Unleased<int64_t> values(components_.size());
    Value total = 0;
    if (table_.injective) {
      values = best_scores([&](uint32_t) { return Aim::most_value(table_.most_value); });
      for (const Value value : values) total = add_values(total, std::max<Value>(value, 0));
    }
    if (aim.counts_variables()) {
      // To reach the fixed value, a component has to give whatever the others cannot give at their
      // best.
      const Value spare = table_.injective ? total - *aim.fixed_value : 0;
      const Array<int64_t> scores = best_scores([&](uint32_t component) {
        return Aim::fewest_variables(
            total > kMaxValue ? 0 : std::max<Value>(0, values[component] - spare));
      });
      bounds.quotas[side_] = quotas_for(scores);
      budget_.count_gains(Technique::kCutProbing, 1);
    } else {
      budget_.count_gains(Technique::kCutProbing, total < bounds.ceiling ? 1 : 0);
      bounds.ceiling = std::min(bounds.ceiling, total);
    }
    bounds.is_final &= budget_.work() < deadline_;
    orbits_.confine(side_, {nullptr, 0});
  }

 private:
  // The literals that share no term with another are solved together, as number 0.
  static constexpr uint32_t kFirstComponent = 1;

  void find_components(const Residual& residual) {
    const auto literals = static_cast<uint32_t>(table_.required[side_].size());
    UnionFind joined(literals + table_.term_counts[side_], budget_);
    for (const Residual::Candidate& candidate : residual.candidates) {
      for (const PairTable::Entry& entry : table_.entries_of(table_.candidates[candidate.index])) {
        budget_.poll();
        if (root_.decisions.sites[entry.site] != State::kOpen) continue;
        joined.unite(literal_of(candidate.match, side_),
                     literals + table_.sites[entry.site].term_numbers[side_]);
      }
    }
    Array<uint32_t> sizes(budget_, literals);
    for (uint32_t literal = 0; literal < literals; ++literal) ++sizes[joined.find(literal)];
    uint32_t count = kFirstComponent;
    for (uint32_t item = 0; item < literals + table_.term_counts[side_]; ++item) {
      const uint32_t first = joined.find(item);
      const bool is_alone = first >= literals || sizes[first] == 1;
      component_of_.push_back(is_alone ? 0 : first == item ? count++ : component_of_[first]);
    }
    components_ = Lists<uint32_t>::gather(count, budget_, [&](auto&& add) {
      for (uint32_t literal = 0; literal < literals; ++literal)
        add(component_of_[literal], literal);
    });
  }

  // Gives an upper bound on the score of each component, which is exact while the work lasts.
  template <class AimOf>
  Unleased<int64_t> best_scores(const AimOf& aim_of) {
    Unleased<int64_t> scores;
    for (uint32_t component = 0; component < components_.size(); ++component) {
      const uint32_t twin = twins_.find(component);
      scores.push_back(twin < component ? scores[twin] : best_score(component, aim_of(component)));
    }
    return scores;
  }

  int64_t best_score(uint32_t component, const Aim& aim) {
    if (components_[component].empty()) return 0;
    if (budget_.work() >= deadline_ || budget_.stopped()) return aim.ceiling;
    const Work work_left = deadline_ - budget_.work();
    Subproblem alone = root_.restricted(
        table_, [&](Match match) { return component_of_[literal_of(match, side_)] == component; },
        [&](size_t side, uint32_t literal) {
          return side == side_ && component_of_[literal] == component;
        });
    alone.bound = aim.ceiling;
    orbits_.confine(side_, components_[component]);
    Incumbent<Answer> best(kNoScore, {});
    VariableSpace space(table_, aim, best, {&orbits_, nullptr}, budget_);
    const std::optional<int64_t> open =
        TreeSearch<VariableSpace>(std::move(alone), budget_).take_turn_alone(space, work_left);
    const int64_t score = std::max(best.value(), open.value_or(kNoScore));
    // With no answer at all, the search of the whole will find none either.
    return score == kNoScore ? 0 : score;
  }

  Quotas quotas_for(const Array<int64_t>& scores) const {
    Quotas quotas{{component_of_.begin() + table_.required[side_].size(), component_of_.end()}, {}};
    for (const int64_t score : scores) quotas.least.push_back(-score);
    for (uint32_t n = 0; n < table_.sites.size(); ++n) {
      if (root_.decisions.sites[n] != State::kIn) continue;
      ++quotas.least[quotas.group_of_term[table_.sites[n].term_numbers[side_]]];
    }
    return quotas;
  }

  const PairTable& table_;
  const Subproblem& root_;
  size_t side_;
  Orbits& orbits_;
  Budget& budget_;
  // Probing stops when the work of this thread reaches it.
  Work deadline_ = 0;
  // It has an item for each literal, and then one for each term.
  Array<uint32_t> component_of_;
  Lists<uint32_t> components_;
  UnionFind twins_;
};

}  // namespace

ComponentBounds probe_components(const PairTable& table, const Aim& aim, Work work,
                                 Budget& budget) {
  ComponentBounds bounds{aim.ceiling, {}};
  try {
    Subproblem root(table, aim.ceiling, budget);
    Residual residual(table, budget);
    if (!residual.build(root.decisions)) return bounds;
    Orbits orbits(table, budget);
    for (size_t side = 0; side < 2; ++side) {
      Prober(table, root, residual, side, orbits, budget).probe(aim, work, bounds);
    }
  } catch (const OverMemoryLimit&) {
    // Other threads may be searching, and an exception would cancel them.
    bounds.is_final = true;
  }
  return bounds;
}

}  // namespace generalize::cutting
