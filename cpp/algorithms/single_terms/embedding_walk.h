// The two searches of embedding, for any way of holding terms.
#pragma once

#include <optional>

#include "algorithms/problem/problem.h"

namespace generalize {

struct EmbeddingFrame {
  TermPair pair;
  uint32_t next;
  uint32_t failed;  // the argument at which coupling failed
  bool coupling;
};

// A term embeds by coupling, argument by argument under one functor, or by diving into an argument.
// When coupling fails at an argument, diving into that one must fail too, which makes lists linear.
//
// `terms` has arity(), arg() and same_functor(). `known(pair)` gives an answer, or nullopt to have
// the pair searched and passed to `decided(pair, answer)`. `frames` is a stack.
template <class Terms, class Frames, class Known, class Decided>
bool walk_embedding(const Terms& terms, TermPair root, Frames& frames, const Known& known,
                    const Decided& decided) {
  const auto open = [&](TermPair pair) {
    const std::optional<bool> answer = known(pair);
    if (!answer) frames.push_back({pair, 0, UINT32_MAX, terms.same_functor(pair.left, pair.right)});
    return answer;
  };
  const auto close = [&](bool answer) {
    decided(frames.back().pair, answer);
    frames.pop_back();
    return answer;
  };
  frames.clear();
  std::optional<bool> answer = open(root);
  while (!frames.empty()) {
    EmbeddingFrame& top = frames.back();
    const auto [small, large] = top.pair;
    if (answer == false && top.coupling) {
      top = {top.pair, 0, top.next - 1, false};
    } else if (answer == true && !top.coupling) {
      answer = close(true);
      continue;
    }
    if (top.next == top.failed) ++top.next;
    if (top.next == terms.arity(large)) {
      answer = close(top.coupling);
      continue;
    }
    const uint32_t i = top.next++;
    answer = open({top.coupling ? terms.arg(small, i) : small, terms.arg(large, i)});
  }
  return answer == true;
}

// Gives each of `count` literals the first of `width` partners that `fits(match)`, in order, and
// passes it to `take`. As in Higman's lemma, there is a pairing exactly when this finds one.
template <class Fits, class Take>
bool take_first_partners(size_t count, size_t width, const Fits& fits, const Take& take) {
  for (Match next{0, 0}; next.left < count; ++next.right) {
    if (width - next.right < count - next.left) return false;
    if (fits(next)) take(Match{next.left++, next.right});
  }
  return true;
}

}  // namespace generalize
