// A set-similarity join on the groups' features, with the exact msg for the pairs that remain:
// prefix filtering, with a length, a positional and an overlap filter.
//
// Groups are ranked by τ, and each looks for partners of lower rank. Four bounds discard pairs:
//   - the smaller τ;
//   - a pair's first shared feature, and all after it, must weigh enough: so only the first few
//     features of a group, its rarest, are indexed or looked up;
//   - the same, once both groups are known;
//   - the weight of all shared features.
#include "algorithms/similarity/similar_pairs.h"

#include <atomic>
#include <mutex>
#include <numeric>

#include "base/containers/polled.h"
#include "base/techniques.h"
#include "base/workers.h"

namespace generalize {
namespace {

// Bounds are held against a threshold this much lower, so that rounding never loses a pair.
constexpr double kSlack = 1e-9;
// Below this many groups, starting a thread costs more than it saves on the polynomial problems.
constexpr size_t kThreadsFromGroups = 128;

class PairFinder {
 public:
  PairFinder(const TermStore& store, const Array<GoalGroup>& groups, const PairQuery& query,
             Budget& budget)
      : store_(store),
        query_(query),
        first_group_(groups.data()),
        taus_(budget),
        ranked_(rank(groups, budget)),
        features_(find_features(store, ranked_, query.criteria, budget)),
        starts_(budget),
        postings_(budget),
        lease_(budget) {
    build_index(budget);
  }

  // Any number of threads may run this at once.
  void work(Budget& budget, const std::function<void(double)>& on_progress) {
    Array<uint32_t> last_seen_by(budget, ranked_.size());
    // The largest come first, so that no thread is left alone with them.
    for (size_t done = 0; (done = next_++) < ranked_.size();) {
      if (done % query_.shards != query_.shard) continue;
      budget.step_or_throw(256);
      if (on_progress) on_progress(static_cast<double>(done) / static_cast<double>(ranked_.size()));
      find_partners(static_cast<uint32_t>(ranked_.size() - 1 - done), last_seen_by, budget);
    }
  }

  Array<SimilarPair> finish(Budget& budget) {
    polled_sort(pairs_, budget, [](const SimilarPair& pair) { return pair.groups.key(); });
    return std::move(pairs_);
  }

 private:
  struct Posting {
    uint32_t feature;
    uint32_t rank;
    Value rest;  // the weight of this feature and all later ones of the group
  };

  Unleased<const GoalGroup*> rank(const Array<GoalGroup>& groups, Budget& budget) {
    Array<std::pair<Value, const GoalGroup*>> sized(budget);
    for (const GoalGroup& group : groups) {
      budget.poll(256);
      sized.push_back({group_tau(store_, group), &group});
    }
    polled_sort(sized, budget, [](const auto& entry) { return entry; });
    Unleased<const GoalGroup*> ranked;
    for (const auto& [tau, group] : sized) {
      taus_.push_back(tau);
      ranked.push_back(group);
    }
    return ranked;
  }

  double score(Value common, Value left, Value right) const {
    return query_.contained ? containment(common, left, right) : similarity(common, left, right);
  }
  bool may_reach(Value common, Value left, Value right) const {
    return score(common, left, right) >= query_.threshold - kSlack;
  }

  uint32_t group_at(uint32_t rank) const {
    return static_cast<uint32_t>(ranked_[rank] - first_group_);
  }
  bool are_of_one_part(uint32_t left, uint32_t right) const {
    if (query_.parts.empty()) return false;
    const uint64_t part = query_.parts[group_at(left)];
    return part != 0 && part == query_.parts[group_at(right)];
  }

  void build_index(Budget& budget) {
    starts_.assign(features_.weight.size() + 1, 0);
    for (uint32_t rank = 0; rank < features_.of_group.size(); ++rank) {
      Value rest = taus_[rank];
      for (const uint32_t feature : features_.of_group[rank]) {
        budget.poll();
        // Whoever finds this group is at least as large.
        if (!may_reach(rest, taus_[rank], taus_[rank])) break;
        postings_.push_back({feature, rank, rest});
        ++starts_[feature + 1];
        rest -= features_.weight[feature];
      }
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    polled_sort(postings_, budget,
                [](const Posting& posting) { return pair_key(posting.feature, posting.rank); });
  }

  void find_partners(uint32_t rank, Array<uint32_t>& last_seen_by, Budget& budget) {
    const Value tau = taus_[rank];
    const auto lowest = static_cast<uint32_t>(
        std::partition_point(taus_.begin(), taus_.begin() + rank,
                             [&](Value other) { return !may_reach(other, other, tau); }) -
        taus_.begin());
    // The index can't find a partner that need share no feature.
    if (rank >= features_.of_group.size() || may_reach(0, 0, tau) ||
        !budget.uses(Technique::kFeatureIndex)) {
      for (uint32_t other = lowest; other < rank; ++other) {
        budget.poll(4);
        consider(other, rank, budget);
      }
      return;
    }
    uint32_t spared = rank - lowest;
    Value rest = tau;
    for (const uint32_t feature : features_.of_group[rank]) {
      if (!may_reach(rest, rest, tau)) break;
      const Posting* const end = postings_.data() + starts_[feature + 1];
      const Posting* posting =
          std::partition_point(std::as_const(postings_).data() + starts_[feature], end,
                               [&](const Posting& entry) { return entry.rank < lowest; });
      budget.poll();
      for (; posting != end && posting->rank < rank; ++posting) {
        budget.poll(4);
        const uint32_t other = posting->rank;
        if (std::exchange(last_seen_by[other], rank) == rank) continue;
        if (!may_reach(std::min(rest, posting->rest), taus_[other], tau)) continue;
        --spared;
        consider(other, rank, budget);
      }
      rest -= features_.weight[feature];
    }
    budget.count(Technique::kFeatureIndex, spared);
  }

  void consider(uint32_t left, uint32_t right, Budget& budget) {
    if (are_of_one_part(left, right)) return;
    if (right < features_.of_group.size() && budget.uses(Technique::kOverlapFilter)) {
      const bool is_spared = !share_enough(left, right, budget);
      budget.count(Technique::kOverlapFilter, is_spared ? 1 : 0);
      if (is_spared) return;
    }
    compare(left, right, budget);
  }

  bool share_enough(uint32_t left, uint32_t right, Budget& budget) const {
    const Span<uint32_t> ours = features_.of_group[left];
    const Span<uint32_t> theirs = features_.of_group[right];
    budget.poll(ours.size() + theirs.size());
    Value common = taus_[left];
    const uint32_t* next = theirs.begin();
    for (const uint32_t feature : ours) {
      while (next != theirs.end() && *next < feature) ++next;
      if (next != theirs.end() && *next == feature) continue;
      common -= features_.weight[feature];
      if (!may_reach(common, taus_[left], taus_[right])) return false;
    }
    return true;
  }

  void compare(uint32_t left, uint32_t right, Budget& budget) {
    budget.step_or_throw();
    const Value common =
        match_groups(store_, *ranked_[left], *ranked_[right], query_.criteria, budget).tau;
    const double found = score(common, taus_[left], taus_[right]);
    if (found < query_.threshold) return;
    const uint32_t one = group_at(left);
    const uint32_t other = group_at(right);
    const std::lock_guard<std::mutex> lock(mutex_);
    // An Array would poll the budget of another thread.
    if (pairs_.size() == pairs_.capacity())
      lease_.resize(bytes_for(pairs_.size(), 3 * sizeof(SimilarPair)));
    pairs_.push_back({{std::min(one, other), std::max(one, other)}, found});
  }

  const TermStore& store_;
  const PairQuery& query_;
  const GoalGroup* first_group_;

  // By rank.
  Array<Value> taus_;
  Array<const GoalGroup*> ranked_;
  Features features_;

  // The groups indexed under feature f are postings_[starts_[f], starts_[f+1]), by rank.
  Array<size_t> starts_;
  Array<Posting> postings_;

  std::atomic<size_t> next_{0};
  std::mutex mutex_;  // for pairs_ and lease_
  Lease lease_;
  Unleased<SimilarPair> pairs_;
};

}  // namespace

Array<SimilarPair> find_similar_pairs(const TermStore& store, const Array<GoalGroup>& groups,
                                      const PairQuery& query, Budget& budget) {
  PairFinder finder(store, groups, query, budget);
  Workers workers(budget);
  if (groups.size() >= kThreadsFromGroups || query.criteria.injective) {
    workers.start(budget.threads() - 1, [&](Budget& own) { finder.work(own, {}); });
  }
  try {
    finder.work(budget, query.on_progress);
  } catch (const LimitReached& limit) {
    // It was a worker that failed, and its exception says why.
    if (limit.cause == Stop::kCancelled) workers.join();
    throw;
  }
  workers.join();
  return finder.finish(budget);
}

}  // namespace generalize
