#include "algorithms/learning/coverage.h"

#include <algorithm>
#include <atomic>
#include <cassert>

#include "algorithms/learning/batch_search.h"
#include "algorithms/matching/body.h"
#include "algorithms/matching/prover.h"
#include "base/workers.h"

namespace generalize {
namespace {

// Starting threads takes about as long as this, so easier work stays on one.
constexpr double kSecondsBeforeThreads = 2e-4;
// Trades the balance between threads against how often they meet.
constexpr size_t kExamplesPerShare = 16;
// Reading an example takes as long as trying it, so with at_most few should be read in vain.
// Otherwise, longer runs of each loop are a little faster.
constexpr size_t kExamplesPerShortRead = 32;
constexpr size_t kExamplesPerRead = 512;
// The answers of rules are forgotten when their goals and values take this many terms.
constexpr size_t kMostRememberedTerms = size_t{1} << 20;

bool is_decided(Outcome outcome) { return outcome == Outcome::kYes || outcome == Outcome::kNo; }

class Coverage {
 public:
  Coverage(const Hypothesis& clause, const ReadExamples& read_examples, World& world)
      : clause_(clause),
        read_examples_(read_examples),
        world_(world),
        query_(read_body(clause.store, clause.head, clause.body, {}, world)),
        outcomes_(world.budget) {
    if (!query_) return;
    prover_.emplace(*query_, Demands{}, world);
    batch_.emplace(prover_->plan(), world);
  }

  Array<uint32_t> run(uint64_t at_most, const RunInHost& run_in_host) {
    std::optional<TermLayer> first_terms;
    if (query_ && query_->has_calls) first_terms = world_.terms;
    may_share_ = query_ && !query_->has_calls && world_.budget.threads() > 1;
    if (may_share_) share_after_ = world_.budget.seconds_used() + kSecondsBeforeThreads;
    Array<uint32_t> covered(world_.budget);
    size_t found = 0;
    for (size_t i = 0; found < at_most;) {
      if (i == count_) {
        // Only now is no example's term still needed.
        if (first_terms &&
            world_.terms.own_count() > first_terms->own_count() + kMostRememberedTerms) {
          world_.terms = *first_terms;
          world_.answers->forget();
        }
        read(i + (at_most == UINT64_MAX ? kExamplesPerRead : kExamplesPerShortRead));
        if (i == count_) break;
      }
      const size_t end = std::min(count_, i + kExamplesPerRead);
      world_.budget.poll_or_throw(end - i);
      covered.resize(found + end - i);
      for (; i < end && found < at_most; ++i) {
        Outcome outcome = outcomes_[i];
        if (!is_decided(outcome)) outcome = decide(i, at_most - found, run_in_host);
        covered[found] = static_cast<uint32_t>(i);
        found += outcome == Outcome::kYes ? 1 : 0;
      }
    }
    covered.resize(found);
    return std::move(covered).release();
  }

 private:
  // Also decides those that are easy.
  void read(size_t wanted) {
    values_ = read_examples_(wanted);
    assert(values_.size() % clause_.head.size() == 0);
    const size_t first = std::exchange(count_, values_.size() / clause_.head.size());
    outcomes_.resize(count_, Outcome::kUnfinished);
    if (batch_) batch_->run(example(first), count_ - first, outcomes_.data() + first);
  }

  Outcome decide(size_t number, uint64_t wanted, const RunInHost& run_in_host) {
    world_.budget.poll_or_throw();
    if (may_share_ && ++decided_alone_ % kExamplesPerShare == 2 &&
        number + kExamplesPerShare < count_ && world_.budget.seconds_used() > share_after_) {
      may_share_ = false;
      share(number, wanted);
    }
    Outcome outcome = outcomes_[number];
    if (outcome == Outcome::kUnfinished && prover_) {
      prover_->start(example(number));
      outcome = prover_->prove();
      assert(outcome != Outcome::kUnfinished);
    }
    if (is_decided(outcome)) return outcome;
    return run_in_host(clause_.body, number) ? Outcome::kYes : Outcome::kNo;
  }

  const TermId* example(size_t number) const {
    return values_.begin() + number * clause_.head.size();
  }

  // Decides the examples from `first` on, until enough are covered. Shares go out in order.
  void share(size_t first, uint64_t wanted) {
    read(SIZE_MAX);
    std::atomic<size_t> next{first};
    std::atomic<uint64_t> found{0};
    Workers workers(world_.budget);
    workers.start(world_.budget.threads(), [&](Budget& budget) {
      TermLayer terms = world_.terms;
      World world{world_.facts, terms, budget, world_.host};
      Prover prover(*query_, {}, world);
      for (size_t i = 0; found < wanted && (i = next.fetch_add(kExamplesPerShare)) < count_;) {
        for (const size_t end = std::min(count_, i + kExamplesPerShare); i < end; ++i) {
          if (outcomes_[i] == Outcome::kUnfinished) {
            prover.start(example(i));
            outcomes_[i] = prover.prove();
          }
          if (outcomes_[i] == Outcome::kYes && wanted < count_) ++found;
        }
      }
    });
    workers.join();
  }

  const Hypothesis& clause_;
  const ReadExamples& read_examples_;
  Span<TermId> values_{nullptr, 0};
  size_t count_ = 0;  // of the examples that have been read
  World& world_;
  const std::optional<Query> query_;
  std::optional<Prover> prover_;
  std::optional<BatchSearch> batch_;
  Array<Outcome> outcomes_;  // by example
  bool may_share_ = false;
  double share_after_ = 0;
  size_t decided_alone_ = 0;
};

}  // namespace

Array<uint32_t> find_covered(const Hypothesis& clause, const ReadExamples& read_examples,
                             uint64_t at_most, World& world, const RunInHost& run_in_host) {
  return Coverage(clause, read_examples, world).run(at_most, run_in_host);
}

}  // namespace generalize
