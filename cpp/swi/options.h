// The options of all predicates: defined, and checked, here alone.
#pragma once

#include <cstdint>
#include <vector>

#include "algorithms/problem.h"
#include "solvers/budget.h"
#include "swi/prolog.h"

namespace generalize::swi {

// Predicates that take the same options.
enum class Family : uint8_t {
  kNone,
  kGeneralize,  // lcg, msg, and their each_, clause_ and _list forms
  kKswap,
  kKswapStable,
  kGeneralizes,
  kSubsumes,
  kTermMsg,
  kLgg,
  kReduce,
  kSimilarity,
  kSimilarPairs,
};

enum class Output : uint8_t {
  kPairing,
  kSubstitutions,
  kSubstitution,
  kUnmatched,
  kStatus,
  kBound,
};

struct Options {
  struct Request {
    Output output;
    term_t value;
  };

  Criteria criteria;
  Limits limits;
  bool keep_shared = false;
  bool reduce = true;
  double threshold = 0.8;
  std::vector<Request> outputs;
};

// As in library(option), the first of two options with one name wins. `list` may be 0, for none.
Options read_options(Family family, term_t list);

// Unifies `list` with the options of the named family, as predicate_options/3 declares them.
bool unify_option_types(term_t family_name, term_t list);

// A natural number or `inf`, which like any huge number gives UINT64_MAX.
uint64_t read_count(term_t value, const char* what);

// The position in `choices` of the atom `value`. `domain` names them in an error.
size_t read_choice(term_t value, const char* domain, std::initializer_list<const char*> choices);

}  // namespace generalize::swi
