// What every method takes and gives: a Problem in, a Solution out.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>

#include "base/containers/array.h"
#include "base/containers/flat_map.h"
#include "terms/fold.h"
#include "terms/matcher.h"
#include "terms/term_store.h"

namespace generalize {

enum class Measure : uint8_t { kSize, kTau };
enum class Status : uint8_t { kOptimal, kStable, kLimit, kApproximate };

// Which generalizations count, and which of them is best.
struct Criteria {
  Measure measure = Measure::kSize;
  Relation relation = Relation::kSubstitution;
  bool injective = false;
  bool min_vars = false;
  bool ordered = false;
  bool connected = false;  // shared variables link all literals; not with `ordered`

  Matching matching() const { return {relation, injective}; }
};

// The positions of two paired literals in their goals.
struct Match {
  uint32_t left;
  uint32_t right;

  uint64_t key() const { return pair_key(left, right); }
  bool operator==(Match other) const { return key() == other.key(); }
  bool operator<(Match other) const { return key() < other.key(); }
};
using Pairing = Unleased<Match>;

struct Optimum {
  Value value;       // the size or τ
  size_t variables;  // matters only with min_vars
};

inline bool is_better(Optimum one, Optimum other, const Criteria& criteria) {
  return one.value != other.value ? one.value > other.value
                                  : criteria.min_vars && one.variables < other.variables;
}

// The goals hold no variable as a literal and, unless ordered, no literal twice. Only a literal in
// `forced` may equal another. If the store has laws, the literals are normal.
struct Problem {
  Problem(const TermStore& terms, Goal left_goal, Goal right_goal, Criteria wanted = {})
      : store(terms), left(std::move(left_goal)), right(std::move(right_goal)), criteria(wanted) {}

  TermPair literals(Match match) const { return {left[match.left], right[match.right]}; }
  // The literals of goal 0 or 1 as the user wrote them, position by position.
  const Goal& written(size_t side) const {
    if (spelling) return (*spelling)[side];
    return side == 0 ? left : right;
  }

  const TermStore& store;
  Goal left;
  Goal right;
  Criteria criteria;

  // Pairs that every answer must hold, at a limit too: the heads of clauses, say. They are
  // one-to-one, and under `ordered` they are the first literals of both goals.
  Pairing forced;
  // Pairs that no answer may hold. Not with `ordered`.
  Pairing forbidden;
  // Set when nothing can beat it, and nothing worse is of use. A method may then stop at the first
  // answer that reaches it; if none does, it may return any valid answer, or none.
  std::optional<Optimum> target;
  // Set by normalize(), for the output alone.
  std::optional<std::array<Goal, 2>> spelling;
};

// Under laws, the form that the right term takes wherever this pair keeps its root.
struct Expansion {
  TermPair pair;
  Goal right_args;  // argument i of the left term goes with right_args[i]
};

struct Built;

struct Solution {
  Pairing pairing;
  // Pairs of subterms that become a variable although their functors agree. A literal's own root is
  // never cut, nor is a ground term paired with itself.
  Unleased<TermPair> cuts;
  Status status = Status::kOptimal;
  // On the size or τ of any answer. Equal to this answer's when optimal.
  Value bound = 0;
  // Of literals and subterms alike. A pair that is not listed is expanded as it is stored.
  Unleased<Expansion> expansions{};
  // If it is set, it takes the place of the cuts and expansions. A connected answer needs it, since
  // that may expand one pair of terms in two forms.
  std::shared_ptr<const Built> built{};
};

// A way to solve problems, as solve() is.
using Method = std::optional<Solution> (*)(const Problem&, Budget&);

// Thrown where an answer's τ would pass kMaxValue.
struct ValueOverflow {};

inline Value checked(Value value) {
  if (value > kMaxValue) throw ValueOverflow{};
  return value;
}

}  // namespace generalize
