#include "algorithms/learning/coverage.h"

#include <atomic>

#include "algorithms/matching/body.h"
#include "algorithms/matching/prover.h"
#include "base/workers.h"

namespace generalize {
namespace {

// Starting threads takes about as long as this, so easier work stays on one.
constexpr double kSecondsBeforeThreads = 2e-4;
// Trades the balance between threads against how often they meet.
constexpr size_t kExamplesPerBatch = 16;
// Reading an example takes as long as trying it, so with at_most few should be read in vain.
// Otherwise, longer runs of each loop are a little faster.
constexpr size_t kExamplesPerShortRead = 32;
constexpr size_t kExamplesPerRead = 512;
// The answers of rules are forgotten when their goals and values take this many terms.
constexpr size_t kMostRememberedTerms = size_t{1} << 20;

class Coverage {
 public:
  Coverage(const Hypothesis& clause, const ReadExamples& read_examples, World& world)
      : clause_(clause),
        read_examples_(read_examples),
        world_(world),
        query_(read_body(clause.store, clause.head, clause.body, {}, world)) {}

  std::vector<uint32_t> run(uint64_t at_most, const RunInHost& run_in_host) {
    std::optional<Prover> prover;
    if (query_) prover.emplace(*query_, Demands{}, world_);
    std::optional<TermLayer> first_terms;
    if (query_ && query_->has_calls) first_terms = world_.terms;
    bool may_share = query_ && !query_->has_calls && world_.budget.threads() > 1;
    const double start = may_share ? world_.budget.seconds_used() : 0;
    Array<uint32_t> covered(world_.budget);
    covered.reserve(kExamplesPerRead);
    for (uint32_t i = 0; covered.size() < at_most; ++i) {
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
      world_.budget.poll_or_throw();
      if (may_share && i % kExamplesPerBatch == 1 && i + kExamplesPerBatch < count_ &&
          world_.budget.seconds_used() > start + kSecondsBeforeThreads) {
        may_share = false;
        share(i, at_most - covered.size());
      }
      Outcome outcome = outcomes_.empty() ? Outcome::kUnfinished : outcomes_[i];
      if (outcome == Outcome::kUnfinished && prover) {
        prover->start(example(i));
        outcome = prover->prove();
      }
      if (outcome == Outcome::kYes ||
          (outcome != Outcome::kNo && run_in_host(clause_.body, example(i)))) {
        covered.push_back(i);
      }
    }
    return std::move(covered).release();
  }

 private:
  void read(size_t wanted) {
    values_ = read_examples_(wanted);
    count_ = values_.size() / clause_.head.size();
  }

  const TermId* example(size_t number) const {
    return values_.begin() + number * clause_.head.size();
  }

  // Decides the examples from `first` on, until enough are covered. Batches go out in order.
  void share(size_t first, uint64_t wanted) {
    read(SIZE_MAX);
    outcomes_.assign(count_, Outcome::kUnfinished);
    std::atomic<size_t> next{first};
    std::atomic<uint64_t> found{0};
    Workers workers(world_.budget);
    workers.start(world_.budget.threads(), [&](Budget& budget) {
      TermLayer terms = world_.terms;
      World world{world_.facts, terms, budget, world_.host};
      Prover prover(*query_, {}, world);
      for (size_t i = 0; found < wanted && (i = next.fetch_add(kExamplesPerBatch)) < count_;) {
        for (const size_t end = std::min(count_, i + kExamplesPerBatch); i < end; ++i) {
          prover.start(example(i));
          outcomes_[i] = prover.prove();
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
  std::vector<Outcome> outcomes_;  // empty unless threads have been at work
};

}  // namespace

std::vector<uint32_t> find_covered(const Hypothesis& clause, const ReadExamples& read_examples,
                                   uint64_t at_most, World& world, const RunInHost& run_in_host) {
  return Coverage(clause, read_examples, world).run(at_most, run_in_host);
}

}  // namespace generalize
