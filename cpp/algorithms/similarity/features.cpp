// Under substitution, each subterm that an msg keeps is a rooted path that both literals have.
// Under renaming, only literals of one class pair, and each keeps its whole τ. Either way a pairing
// uses each occurrence once, so the k-th occurrence of a path or class in a group is one feature.
#include "algorithms/similarity/features.h"

#include <numeric>

#include "algorithms/problem/blocks.h"
#include "base/polled.h"

namespace generalize {
namespace {

// A group of up to this τ is always unfolded into its paths.
constexpr Value kSmallTau = 4096;
constexpr size_t kBytesPerKey = 96;
constexpr size_t kBytesPerOccurrence = 2 * sizeof(uint32_t);
constexpr size_t kLeaseEvery = 1024;

class FeatureFinder {
 public:
  FeatureFinder(const TermStore& store, const Criteria& criteria, Budget& budget)
      : store_(store),
        budget_(budget),
        by_path_(criteria.relation == Relation::kSubstitution),
        classifier_(store, likeness_for(criteria), budget),
        unfolding_left_(4 * static_cast<Value>(store.size() + store.argument_count())),
        features_(budget) {}

  bool add_group(const GoalGroup& group) {
    if (const Value tau = group_tau(store_, group); by_path_ && tau > kSmallTau) {
      if (tau > unfolding_left_) return false;
      unfolding_left_ -= tau;
    }
    counts_.clear();
    found_.clear();
    for (const Goal& goal : group) {
      for (const TermId literal : goal) {
        if (by_path_) {
          add_paths(literal);
        } else {
          add(classifier_.classify(literal), store_.tau(literal));
        }
      }
    }
    features_.of_group.push_back(found_);
    return true;
  }

  Features finish() {
    std::vector<uint32_t> by_rarity(holders_.size());
    std::iota(by_rarity.begin(), by_rarity.end(), 0);
    polled_sort(by_rarity, budget_,
                [&](uint32_t feature) { return pair_key(holders_[feature], feature); });
    std::vector<uint32_t> number(by_rarity.size());
    features_.weight.reserve(by_rarity.size());
    for (uint32_t rank = 0; rank < by_rarity.size(); ++rank) {
      budget_.poll();
      number[by_rarity[rank]] = rank;
      features_.weight.push_back(weights_[by_rarity[rank]]);
    }
    for (std::vector<uint32_t>& features : features_.of_group) {
      budget_.poll(features.size());
      for (uint32_t& feature : features) feature = number[feature];
      polled_sort(features, budget_, [](uint32_t feature) { return feature; });
    }
    return std::move(features_);
  }

 private:
  void add_paths(TermId literal) {
    constexpr uint32_t kRoot = UINT32_MAX;
    pending_.assign(1, {literal, kRoot});
    while (!pending_.empty()) {
      const auto [term, place] = pending_.back();
      pending_.pop_back();
      const uint32_t path = paths_(pair_key(place, store_.symbol(term)));
      add(path, 1);
      for (uint32_t i = 0; i < store_.arity(term); ++i) {
        budget_.poll();
        const TermId argument = store_.arg(term, i);
        if (!store_.is_variable(argument))
          pending_.emplace_back(argument, places_(pair_key(path, i)));
      }
    }
  }

  void add(uint32_t kind, Value weight) {
    budget_.poll(64);
    if (++occurrences_ % kLeaseEvery == 0) {
      const size_t keys = size_t{paths_.size()} + places_.size() + numbers_.size();
      features_.lease.resize(bytes_for(keys, kBytesPerKey) +
                             bytes_for(occurrences_, kBytesPerOccurrence));
    }
    const uint32_t feature = numbers_(pair_key(kind, counts_[kind]++));
    if (feature == holders_.size()) {
      holders_.push_back(0);
      weights_.push_back(weight);
    }
    ++holders_[feature];
    found_.push_back(feature);
  }

  const TermStore& store_;
  Budget& budget_;
  bool by_path_;
  Classifier classifier_;
  Value unfolding_left_;
  Features features_;

  Numbering paths_;
  Numbering places_;
  Numbering numbers_;
  std::vector<uint32_t> holders_;  // how many groups have each feature
  std::vector<Value> weights_;
  size_t occurrences_ = 0;

  // Of the group at hand.
  FlatMap<uint32_t> counts_;
  std::vector<uint32_t> found_;
  std::vector<std::pair<TermId, uint32_t>> pending_;
};

}  // namespace

Value group_tau(const TermStore& store, const GoalGroup& group) {
  Value tau = 0;
  for (const Goal& goal : group) tau = add_values(tau, store.tau(goal));
  return checked(tau);
}

Features find_features(const TermStore& store, const std::vector<const GoalGroup*>& groups,
                       const Criteria& criteria, Budget& budget) {
  FeatureFinder finder(store, criteria, budget);
  for (const GoalGroup* group : groups) {
    budget.step_or_throw();
    if (!finder.add_group(*group)) break;
  }
  return finder.finish();
}

}  // namespace generalize
