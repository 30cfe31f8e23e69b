// A term embeds by coupling, argument by argument under one functor, or by diving into an argument.
// When coupling fails at an argument, diving into that one must fail too, which makes lists linear.
#include "algorithms/single_terms/embedding.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "base/flat_map.h"
#include "terms/fold.h"

namespace generalize {
namespace {

class Embedding {
 public:
  Embedding(const TermStore& store, Budget& budget)
      : store_(store), budget_(budget), lease_(budget) {
    outlines_.reserve(store.size());
    for (TermId term = 0; term < store.size(); ++term) {
      budget.poll(4 + 4 * size_t{store.arity(term)});
      Outline outline{store.is_variable(term) ? 1 : uint64_t{2} << store.symbol(term) % 63, 0};
      for (uint32_t i = 0; i < store.arity(term); ++i) {
        const Outline& below = outlines_[store.arg(term, i)];
        outline = {outline.symbols | below.symbols, std::max(outline.height, below.height + 1)};
      }
      outlines_.push_back(outline);
    }
  }

  bool run(TermPair root) {
    std::optional<bool> answer = open(root);
    while (!frames_.empty()) {
      budget_.poll(32);
      Frame& top = frames_.back();
      const auto [small, large] = top.pair;
      if (answer == false && top.coupling) {
        top = {top.pair, 0, top.next - 1, false};
      } else if (answer == true && !top.coupling) {
        answer = close(true);
        continue;
      }
      if (top.next == top.failed) ++top.next;
      if (top.next == store_.arity(large)) {
        answer = close(top.coupling);
        continue;
      }
      const uint32_t i = top.next++;
      answer = open({top.coupling ? store_.arg(small, i) : small, store_.arg(large, i)});
    }
    return answer == true;
  }

 private:
  // Embedding only adds symbols and height. The lowest bit is for variables.
  struct Outline {
    uint64_t symbols;
    uint32_t height;
  };
  struct Frame {
    TermPair pair;
    uint32_t next;
    uint32_t failed;  // the argument at which coupling failed
    bool coupling;
  };

  // Answers at once, or pushes a frame.
  std::optional<bool> open(TermPair pair) {
    const auto [small, large] = pair;
    if ((outlines_[small].symbols & ~outlines_[large].symbols) != 0 ||
        outlines_[small].height > outlines_[large].height ||
        store_.tau(small) > store_.tau(large)) {
      return false;
    }
    if (small == large || store_.is_variable(small)) return true;
    if (const bool* seen = decided_.find(pair_key(small, large))) return *seen;
    frames_.push_back({pair, 0, UINT32_MAX, store_.same_functor(small, large)});
    return std::nullopt;
  }

  bool close(bool answer) {
    lease_.resize(3 * decided_.bytes());
    decided_[pair_key(frames_.back().pair.left, frames_.back().pair.right)] = answer;
    frames_.pop_back();
    return answer;
  }

  const TermStore& store_;
  Budget& budget_;
  Lease lease_;
  std::vector<Outline> outlines_;
  std::vector<Frame> frames_;
  FlatMap<bool> decided_;
};

}  // namespace

bool embeds(const TermStore& store, TermId small, TermId large, Budget& budget) {
  return Embedding(store, budget).run({small, large});
}

}  // namespace generalize
