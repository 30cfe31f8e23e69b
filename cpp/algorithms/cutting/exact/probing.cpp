// An answer, cut down to some literals of one goal, is an answer for those alone. So no answer has
// more value than the components of a goal can get one by one; and since their terms differ, none
// has fewer variables than they need one by one. The relaxation misses this where it spreads each
// component thinly over many partners: it cannot see that no triangle fits a square.
#include "algorithms/cutting/exact/probing.h"

#include <algorithm>

namespace generalize::cutting {
namespace {

class Prober {
 public:
  Prober(const PairTable& table, const Subproblem& root, const Residual& residual, size_t side,
         Orbits& orbits, Budget& budget)
      : table_(table),
        root_(root),
        side_(side),
        orbits_(orbits),
        budget_(budget),
        part_of_(budget),
        twins_(0, budget) {
    find_components(residual);
  }

  void probe(const Aim& aim, uint64_t steps, ComponentBounds& bounds) {
    if (parts_.size() <= kFirstComponent + 1) return;
    steps_ = steps;
    twins_.reset(parts_.size());
    orbits_.join_images(side_, parts_, root_.decisions, twins_);
    Array<int64_t> values(parts_.size());
    Value total = 0;
    if (table_.injective) {
      values = best_scores([&](uint32_t) { return Aim::most_value(table_.most_value); });
      for (const Value value : values) total = add_values(total, std::max<Value>(value, 0));
    }
    if (aim.counts_variables()) {
      // A component has to give what the others cannot.
      const Value spare = table_.injective ? total - *aim.fixed_value : 0;
      const Array<int64_t> scores = best_scores([&](uint32_t part) {
        return Aim::fewest_variables(total > kMaxValue ? 0
                                                       : std::max<Value>(0, values[part] - spare));
      });
      bounds.quotas[side_] = quotas_for(scores);
    } else {
      bounds.ceiling = std::min(bounds.ceiling, total);
    }
    bounds.is_final &= steps_ > 0;
    orbits_.confine(side_, {nullptr, 0});
  }

 private:
  // Part 0 holds the literals that share no term with another.
  static constexpr uint32_t kFirstComponent = 1;

  void find_components(const Residual& residual) {
    const auto literals = static_cast<uint32_t>(table_.required[side_].size());
    UnionFind components(literals + table_.term_counts[side_], budget_);
    for (const Residual::Option& option : residual.options) {
      for (const PairTable::Entry& entry : table_.entries_of(table_.candidates[option.candidate])) {
        budget_.poll();
        if (root_.decisions.nodes[entry.node] != State::kOpen) continue;
        components.unite(literal_of(option.match, side_),
                         literals + table_.nodes[entry.node].sides[side_]);
      }
    }
    Array<uint32_t> sizes(budget_, literals);
    for (uint32_t literal = 0; literal < literals; ++literal) ++sizes[components.find(literal)];
    uint32_t count = kFirstComponent;
    for (uint32_t item = 0; item < literals + table_.term_counts[side_]; ++item) {
      const uint32_t first = components.find(item);
      const bool is_alone = first >= literals || sizes[first] == 1;
      part_of_.push_back(is_alone ? 0 : first == item ? count++ : part_of_[first]);
    }
    parts_ = Lists<uint32_t>::gather(count, budget_, [&](auto&& add) {
      for (uint32_t literal = 0; literal < literals; ++literal) add(part_of_[literal], literal);
    });
  }

  // Upper bounds, which are exact while the steps last.
  template <class AimOf>
  Array<int64_t> best_scores(const AimOf& aim_of) {
    Array<int64_t> scores;
    for (uint32_t part = 0; part < parts_.size(); ++part) {
      const uint32_t twin = twins_.find(part);
      scores.push_back(twin < part ? scores[twin] : best_score(part, aim_of(part)));
    }
    return scores;
  }

  int64_t best_score(uint32_t part, const Aim& aim) {
    if (parts_[part].empty()) return 0;
    if (steps_ == 0 || budget_.stopped()) return aim.ceiling;
    Subproblem alone = root_.restricted(
        table_, [&](Match match) { return part_of_[literal_of(match, side_)] == part; },
        [&](size_t side, uint32_t literal) { return side == side_ && part_of_[literal] == part; });
    alone.bound = aim.ceiling;
    orbits_.confine(side_, parts_[part]);
    Incumbent<Answer> best(kNoScore, {});
    VariableSpace space(table_, aim, best, {&orbits_, nullptr}, budget_);
    const std::optional<int64_t> open = space.exhaust(std::move(alone), steps_);
    const int64_t score = std::max(best.value(), open.value_or(kNoScore));
    // With no answer at all, the search of the whole will find none either.
    return score == kNoScore ? 0 : score;
  }

  Quotas quotas_for(const Array<int64_t>& scores) const {
    Quotas quotas{{part_of_.begin() + table_.required[side_].size(), part_of_.end()}, {}};
    for (const int64_t score : scores) quotas.least.push_back(-score);
    for (uint32_t n = 0; n < table_.nodes.size(); ++n) {
      if (root_.decisions.nodes[n] != State::kIn) continue;
      ++quotas.least[quotas.group_of_term[table_.nodes[n].sides[side_]]];
    }
    return quotas;
  }

  const PairTable& table_;
  const Subproblem& root_;
  size_t side_;
  Orbits& orbits_;
  Budget& budget_;
  uint64_t steps_ = 0;
  Array<uint32_t> part_of_;  // of each literal, and then of each term
  Lists<uint32_t> parts_;
  UnionFind twins_;
};

}  // namespace

ComponentBounds probe_components(const PairTable& table, const Aim& aim, uint64_t steps,
                                 Budget& budget) {
  ComponentBounds bounds{aim.ceiling, {}};
  Subproblem root(table, aim.ceiling, budget);
  Residual residual(table, aim.counts_variables(), budget);
  if (!residual.build(root.decisions)) return bounds;
  Orbits orbits(table, budget);
  for (size_t side = 0; side < 2; ++side) {
    Prober(table, root, residual, side, orbits, budget).probe(aim, steps, bounds);
  }
  return bounds;
}

}  // namespace generalize::cutting
