// Under substitution, each subterm that an msg keeps is a rooted path that both literals have.
// Under renaming, only literals of one class pair, and each keeps its whole τ. Either way a pairing
// uses each occurrence once, so the k-th occurrence of a path or class in a group is one feature.
// Under laws both are coarser, and so still bound τ from above.
#include "algorithms/similarity/features.h"

#include <numeric>

#include "algorithms/problem/blocks.h"
#include "base/containers/polled.h"
#include "terms/paths.h"

namespace generalize {
namespace {

// A group of up to this τ is always unfolded into its paths.
constexpr Value kSmallTau = 4096;

class FeatureFinder {
 public:
  FeatureFinder(const TermStore& store, const Criteria& criteria, Budget& budget)
      : store_(store),
        budget_(budget),
        by_path_(criteria.relation == Relation::kSubstitution),
        classifier_(store, likeness_for(criteria), budget),
        unfolding_left_(4 * static_cast<Value>(store.size() + store.argument_count())),
        found_(budget),
        paths_(store, budget),
        numbers_(budget),
        holders_(budget),
        weights_(budget),
        counts_(budget) {}

  bool add_group(const GoalGroup& group) {
    if (const Value tau = group_tau(store_, group); by_path_ && tau > kSmallTau) {
      if (tau > unfolding_left_) return false;
      unfolding_left_ -= tau;
    }
    counts_.clear();
    for (const Goal& goal : group) {
      for (const TermId literal : goal) {
        if (by_path_) {
          paths_.add(literal, [&](uint32_t path) { add(path, 1); });
        } else {
          add(classifier_.classify(literal), store_.tau(literal));
        }
      }
    }
    found_.close();
    return true;
  }

  Features finish() {
    Array<uint32_t> by_rarity(budget_, holders_.size());
    std::iota(by_rarity.begin(), by_rarity.end(), 0);
    polled_sort(by_rarity, budget_,
                [&](uint32_t feature) { return pair_key(holders_[feature], feature); });
    Features features(budget_);
    Array<uint32_t> number(budget_, by_rarity.size());
    for (uint32_t rank = 0; rank < by_rarity.size(); ++rank) {
      budget_.poll();
      number[by_rarity[rank]] = rank;
      features.weight.push_back(weights_[by_rarity[rank]]);
    }
    Array<uint32_t> sorted(budget_);
    for (uint32_t group = 0; group < found_.size(); ++group) {
      budget_.poll(found_[group].size());
      sorted.clear();
      for (const uint32_t feature : found_[group]) sorted.push_back(number[feature]);
      polled_sort(sorted, budget_, [](uint32_t feature) { return feature; });
      for (const uint32_t feature : sorted) features.of_group.add(feature);
      features.of_group.close();
    }
    return features;
  }

 private:
  void add(uint32_t kind, Value weight) {
    budget_.poll(64);
    const uint32_t feature = numbers_(pair_key(kind, counts_[kind]++));
    if (feature == holders_.size()) {
      holders_.push_back(0);
      weights_.push_back(weight);
    }
    ++holders_[feature];
    found_.add(feature);
  }

  const TermStore& store_;
  Budget& budget_;
  bool by_path_;
  Classifier classifier_;
  Value unfolding_left_;
  Lists<uint32_t> found_;  // the features of each group, numbered by first sight

  Paths paths_;
  Numbering numbers_;
  Array<uint32_t> holders_;  // how many groups have each feature
  Array<Value> weights_;
  FlatMap<uint32_t> counts_;  // of each path or class in the group at hand
};

}  // namespace

Value group_tau(const TermStore& store, const GoalGroup& group) {
  Value tau = 0;
  for (const Goal& goal : group) tau = add_values(tau, store.tau(goal));
  return checked(tau);
}

Features find_features(const TermStore& store, const Array<const GoalGroup*>& groups,
                       const Criteria& criteria, Budget& budget) {
  FeatureFinder finder(store, criteria, budget);
  for (const GoalGroup* group : groups) {
    budget.step_or_throw();
    if (!finder.add_group(*group)) break;
  }
  return finder.finish();
}

}  // namespace generalize
