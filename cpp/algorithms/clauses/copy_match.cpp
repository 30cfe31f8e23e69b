// Colour refinement gives each subterm a hash of its surroundings, which a copy has too. Each
// pattern then takes the first target of its colour that fits, from the rarest pattern outwards.
#include "algorithms/clauses/copy_match.h"

#include "base/polled.h"
#include "terms/excerpt.h"

namespace generalize {
namespace {

// A path would need as many rounds as it is long, but the walk from one of its ends needs none.
constexpr int kMaxRounds = 32;
constexpr size_t kAttemptsPerLiteral = 64;

struct Side : Excerpt {
  // `name(leaf)` is kNoTerm where the name makes no difference.
  template <class Name>
  Side(const TermStore& source, const Goal& goal, const Name& name, Budget& budget)
      : Excerpt(source, goal, budget) {
    for (const TermId term : originals) {
      budget.poll();
      colours.push_back(source.arity(term) == 0 ? name(term) : mix(source.symbol(term)));
    }
  }

  // Up from the arguments, and then down from the parents.
  void refine(Budget& budget) {
    for (TermId term = 0; term < store.size(); ++term) {
      for (uint32_t i = 0; i < store.arity(term); ++i) {
        budget.poll(4);
        colours[term] = mix(pair_key(colours[term], colours[store.arg(term, i)]));
      }
    }
    for (TermId term = store.size(); term-- > 0;) {
      for (uint32_t i = 0; i < store.arity(term); ++i) {
        budget.poll(4);
        colours[store.arg(term, i)] += mix(pair_key(colours[term], i));
      }
    }
  }

  std::vector<uint32_t> colours;
};

class CopyMatcher {
 public:
  CopyMatcher(const Goal& patterns, GoalIndex& index, Matcher& matcher, Budget& budget)
      : index_(index),
        matcher_(matcher),
        budget_(budget),
        attempts_(kAttemptsPerLiteral * patterns.size()),
        left_(
            matcher.store(), patterns,
            [&](TermId leaf) {
              named_(matcher.image(leaf));
              return matcher.image(leaf);
            },
            budget),
        right_(
            matcher.store(), index.literals(),
            [&](TermId leaf) { return named_.find(leaf) != nullptr ? leaf : kNoTerm; }, budget) {}

  bool run() {
    if (!sort_by_colour()) return false;
    std::vector<bool> is_pattern(left_.store.size());
    for (const TermId pattern : left_.terms) is_pattern[pattern] = true;
    polled_sort(left_.terms, budget_, [&](TermId pattern) {
      return std::pair(targets_[class_of(pattern)].size(), pattern);
    });
    LinkWalk walk(left_.store, budget_);
    for (const TermId pattern : left_.terms) {
      if (left_.store.is_ground(pattern) && !place(pattern)) return false;
      walk.spread(pattern);
    }
    return std::all_of(walk.reached().begin(), walk.reached().end(),
                       [&](TermId term) { return !is_pattern[term] || place(term); });
  }

 private:
  uint32_t class_of(TermId pattern) const { return *classes_.find(left_.colours[pattern]); }

  // False if a target looks like no pattern.
  bool sort_by_colour() {
    for (int round = 0; round < kMaxRounds; ++round) {
      left_.refine(budget_);
      right_.refine(budget_);
      const uint32_t before = classes_.size();
      classes_.clear();
      for (const TermId pattern : left_.terms) {
        budget_.poll();
        classes_(left_.colours[pattern]);
      }
      for (const TermId target : right_.terms) {
        budget_.poll();
        if (classes_.find(right_.colours[target]) == nullptr) return false;
      }
      if (classes_.size() == before) break;
    }
    for (const TermId target : right_.terms) {
      budget_.poll(32);
      target_classes_[right_.originals[target]] = classes_(right_.colours[target]);
    }
    targets_ = Lists<TermId>::gather(classes_.size(), budget_, [&](auto&& add) {
      for (const TermId target : right_.terms) {
        budget_.poll();
        add(classes_(right_.colours[target]), right_.originals[target]);
      }
    });
    return true;
  }

  bool place(TermId pattern) {
    budget_.step_or_throw();
    const TermId original = left_.originals[pattern];
    const uint32_t wanted = class_of(pattern);
    const Span<TermId> alike = targets_[wanted];
    GoalIndex::Chain chain = index_.candidates(original, matcher_, budget_);
    const bool by_class = alike.size() <= chain.count;
    const size_t count = by_class ? alike.size() : chain.count;
    for (size_t i = 0; i < count && attempts_ > 0; ++i, --attempts_) {
      budget_.poll();
      const TermId target = by_class ? alike[i] : index_.take(chain);
      if (target_classes_[target] == wanted && matcher_.match(original, target)) return true;
    }
    return false;
  }

  GoalIndex& index_;
  Matcher& matcher_;
  Budget& budget_;
  size_t attempts_;
  Numbering named_;  // the patterns' constants, and the images of their bound variables
  Side left_;
  Side right_;
  Numbering classes_;  // by colour
  FlatMap<uint32_t> target_classes_;
  Lists<TermId> targets_;  // by class
};

}  // namespace

bool match_as_copy(const Goal& patterns, GoalIndex& index, Matcher& matcher, Budget& budget) {
  const size_t mark = matcher.mark();
  // Colours can't tell symmetric parts apart, but an unchanged order can.
  const Goal targets = index.literals();
  const auto matches = [&](TermId pattern, TermId target) {
    return matcher.match(pattern, target);
  };
  if (std::equal(patterns.begin(), patterns.end(), targets.begin(), targets.end(), matches))
    return true;
  matcher.undo(mark);
  if (CopyMatcher(patterns, index, matcher, budget).run()) return true;
  matcher.undo(mark);
  return false;
}

}  // namespace generalize
