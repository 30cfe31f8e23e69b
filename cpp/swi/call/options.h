// The options of all predicates: defined, and checked, here alone.
#pragma once

#include <cstdint>
#include <optional>

#include "algorithms/problem/problem.h"
#include "algorithms/single_terms/embedding.h"
#include "base/budget.h"
#include "base/containers/array.h"
#include "swi/call/prolog.h"
#include "swi/call/values.h"

namespace generalize::swi {

// Predicates that take the same options.
enum class Family : uint8_t {
  kNone,
  kGeneralize,  // lcg, msg, and their each_ and clause_ forms
  kManyGoals,
  kKswap,
  kKswapStable,
  kGeneralizes,
  kSubsumes,
  kTermMsg,
  kEmbeds,
  kEmbeddingMsg,
  kLgg,
  kRlgg,
  kReduce,
  kCoverage,
  kArmg,
  kBottomClause,
  kSimilarity,
  kSimilarPairs,
  kShow,
};

enum class Output : uint8_t {
  kPairing,
  kSubstitutions,
  kSubstitution,
  kUnmatched,
  kStatus,
  kBound,
  kSupport,
};

struct Options {
  struct Request {
    Output output;
    term_t value;
  };

  Criteria criteria;
  Limits limits;
  bool keep_shared = false;
  std::optional<bool> exact;
  term_t min_support = 0;  // a positive integer, which is held against the list once that is read
  bool reduce = true;
  double threshold = 0.8;
  bool contained = false;
  uint64_t at_most = UINT64_MAX;
  std::optional<uint64_t> depth;
  bool pure = false;
  bool strict = false;
  Numbers numbers = Numbers::kEqual;
  // The values of options that hold terms, or 0. The predicate reads them with its input.
  term_t laws = 0;
  term_t modes = 0;
  term_t static_symbols = 0;
  term_t rigid = 0;
  Unleased<Request> outputs;
  // These are apart from the outputs, since asking for them must not change the route of a call.
  Unleased<term_t> statistics;
};

// `given` is a list or a dict, or 0 for none. As in library(option), the first of two options with
// one name wins.
Options read_options(Family family, term_t given);

// For a predicate that is written in Prolog: checks `given`, and lists it as Name(Value) terms.
term_t checked_option_list(Family family, term_t given);

// Unifies `list` with the options of a family, as predicate_options/3 declares them.
bool unify_option_types(Family family, term_t list);

Family read_family(term_t name);

}  // namespace generalize::swi
