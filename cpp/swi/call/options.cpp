#include "swi/call/options.h"

#include <algorithm>
#include <cassert>
#include <string>

#include "swi/call/errors.h"
#include "swi/call/symbols.h"
#include "swi/call/watching.h"

namespace generalize::swi {
namespace {

constexpr uint64_t kMaxThreads = 256;

// In the order of Family.
constexpr std::initializer_list<const char*> kFamilyNames = {
    "none",          "generalize", "many_goals",    "kswap",    "kswap_stable",
    "generalizes",   "subsumes",   "term_msg",      "embeds",   "embedding_msg",
    "lgg",           "rlgg",       "reduce",        "coverage", "armg",
    "bottom_clause", "similarity", "similar_pairs", "show"};

template <class... Families>
constexpr uint32_t in(Families... families) {
  return ((1U << static_cast<unsigned>(families)) | ...);
}

constexpr uint32_t kLimited = ~in(Family::kNone);
constexpr uint32_t kPairings =
    in(Family::kGeneralize, Family::kManyGoals, Family::kKswap, Family::kSimilarity, Family::kShow);
constexpr uint32_t kProblems = kPairings | in(Family::kSimilarPairs);
constexpr uint32_t kRelations = kProblems | in(Family::kKswapStable, Family::kGeneralizes);
constexpr uint32_t kAnswers = kPairings | in(Family::kEmbeddingMsg);
constexpr uint32_t kLists = in(Family::kManyGoals, Family::kShow);
constexpr uint32_t kEmbeddings = in(Family::kEmbeds, Family::kEmbeddingMsg);
constexpr uint32_t kLggs = in(Family::kLgg, Family::kRlgg);
constexpr uint32_t kMatches = in(Family::kGeneralizes, Family::kSubsumes);
constexpr uint32_t kLawful = kLimited & ~(kEmbeddings | in(Family::kBottomClause));
// These run their clauses, and a variable that is run can't be kept from being bound.
constexpr uint32_t kRunning = in(Family::kCoverage, Family::kArmg, Family::kBottomClause);

// Each of these reads the value of the option `name`.

template <bool Criteria::*kField>
void read_criterion(term_t value, const char* name, Options& options) {
  options.criteria.*kField = read_bool(value, name);
}

template <bool Options::*kField>
void read_flag(term_t value, const char* name, Options& options) {
  options.*kField = read_bool(value, name);
}

template <term_t Options::*kField>
void keep_term(term_t value, const char* name, Options& options) {
  require_bound(value, name);
  options.*kField = must(PL_copy_term_ref(value));
}

template <Output kOutput>
void request(term_t value, const char* /*name*/, Options& options) {
  options.outputs.push_back({kOutput, must(PL_copy_term_ref(value))});
}

// For an option that only Prolog code uses.
template <auto kRead>
void only_check(term_t value, const char* name, Options& /*options*/) {
  kRead(value, name);
}

void read_threshold(term_t value, const char* name, Options& options) {
  const char* advice = "threshold must be a number from 0 to 1";
  require_bound(value, name);
  if (!PL_is_number(value)) throw type_error("number", Culprit::given(value), advice);
  if (PL_get_float(value, &options.threshold) && options.threshold >= 0 && options.threshold <= 1)
    return;
  PL_clear_exception();
  throw domain_error("similarity", Culprit::given(value), advice);
}

void read_memory_limit(term_t value, const char* name, Options& options) {
  const double most = static_cast<double>(kMaxMemory);
  options.limits.memory =
      PL_is_float(value)
          ? static_cast<size_t>(std::min(read_amount(value, name, "bytes").value_or(most), most))
          : static_cast<size_t>(std::min<uint64_t>(read_count(value, name), kMaxMemory));
}

void read_step_limit(term_t value, const char* name, Options& options) {
  // No search takes 2^63 steps, so one that needs a limit to end must not count on this one.
  const uint64_t steps = read_count(value, name);
  if (steps < INT64_MAX) options.limits.steps = steps;
}

bool is_integer_from(int64_t least, term_t value) {
  int64_t number = 0;
  return PL_is_integer(value) && PL_get_int64(value, &number) && number >= least;
}

void check_width(term_t value, const char* name) {
  require_bound(value, name);
  if (is_integer_from(1, value)) return;
  throw type_error("positive_integer", Culprit::given(value), "width must be a number of columns");
}

void check_max_rows(term_t value, const char* name) {
  require_bound(value, name);
  if (is_integer_from(0, value) || is_infinite(value)) return;
  throw type_error("nonneg", Culprit::given(value), "max_rows must be a whole number, or inf");
}

void check_variable_names(term_t list, const char* name) {
  const char* advice = "variable_names must be a list of Name=Var";
  require_list(list, name, advice);
  const term_t rest = must(PL_copy_term_ref(list));
  const term_t binding = new_ref();
  const term_t key = new_ref();
  while (PL_get_list(rest, binding, rest)) {
    if (PL_is_functor(binding, names().equals) && PL_get_arg(1, binding, key) && PL_is_atom(key))
      continue;
    throw type_error("variable_name", Culprit::given(binding), advice);
  }
}

struct OptionSpec {
  const char* name;
  const char* type;  // for predicate_options/3; an output's starts with a minus
  uint32_t families;
  void (*read)(term_t value, const char* name, Options& options);
};

constexpr OptionSpec kOptions[] = {
    {"relation", "oneof([substitution,renaming])", kRelations,
     [](term_t value, const char* name, Options& options) {
       options.criteria.relation =
           static_cast<Relation>(read_choice(value, name, {"substitution", "renaming"}));
     }},
    {"injective", "boolean", kRelations | kMatches, read_criterion<&Criteria::injective>},
    {"min_vars", "boolean", kProblems, read_criterion<&Criteria::min_vars>},
    {"ordered", "boolean", kProblems | in(Family::kGeneralizes),
     read_criterion<&Criteria::ordered>},
    {"connected", "boolean", kProblems, read_criterion<&Criteria::connected>},
    {"min_support", "positive_integer", kLists,
     [](term_t value, const char* name, Options& options) {
       read_positive(value, name);
       keep_term<&Options::min_support>(value, name, options);
     }},
    {"exact", "boolean", kLists,
     [](term_t value, const char* name, Options& options) {
       options.exact = read_bool(value, name);
     }},
    {"measure", "oneof([size,tau])", in(Family::kKswap, Family::kKswapStable, Family::kShow),
     [](term_t value, const char* name, Options& options) {
       options.criteria.measure = static_cast<Measure>(read_choice(value, name, {"size", "tau"}));
     }},
    {"modulo", "any", kLawful, keep_term<&Options::laws>},
    {"rigid", "any", kLimited & ~kRunning,
     [](term_t value, const char* /*name*/, Options& options) {
       options.rigid = must(PL_copy_term_ref(value));
     }},
    {"keep_shared", "boolean", kProblems | in(Family::kTermMsg, Family::kEmbeddingMsg),
     read_flag<&Options::keep_shared>},
    {"reduce", "boolean", kLggs, read_flag<&Options::reduce>},
    {"threshold", "number", in(Family::kSimilarPairs), read_threshold},
    {"contained", "boolean", in(Family::kSimilarity, Family::kSimilarPairs),
     read_flag<&Options::contained>},

    {"strict", "boolean", kEmbeddings, read_flag<&Options::strict>},
    {"numbers", "oneof([equal,magnitude,any])", kEmbeddings,
     [](term_t value, const char* name, Options& options) {
       options.numbers =
           static_cast<Numbers>(read_choice(value, name, {"equal", "magnitude", "any"}));
     }},
    {"static", "list", kEmbeddings, keep_term<&Options::static_symbols>},

    {"at_most", "any", in(Family::kCoverage),
     [](term_t value, const char* name, Options& options) {
       options.at_most = read_count(value, name);
     }},
    {"pure", "boolean", in(Family::kCoverage, Family::kArmg), read_flag<&Options::pure>},
    {"modes", "list", in(Family::kRlgg, Family::kArmg), keep_term<&Options::modes>},
    {"depth", "nonneg", in(Family::kRlgg, Family::kBottomClause),
     [](term_t value, const char* name, Options& options) {
       options.depth = read_count(value, name);
     }},
    {"recall", "any", in(Family::kBottomClause), only_check<read_count>},
    {"ground", "boolean", in(Family::kBottomClause), only_check<read_bool>},

    {"variable_names", "list", in(Family::kShow), only_check<check_variable_names>},
    {"width", "positive_integer", in(Family::kShow), only_check<check_width>},
    {"max_rows", "any", in(Family::kShow), only_check<check_max_rows>},
    {"color", "boolean", in(Family::kShow), only_check<read_bool>},

    {"time_limit", "any", kLimited,
     [](term_t value, const char* name, Options& options) {
       options.limits.seconds = read_amount(value, name, "seconds");
     }},
    {"step_limit", "any", kLimited, read_step_limit},
    {"memory_limit", "any", kLimited, read_memory_limit},
    {"threads", "positive_integer", kLimited,
     [](term_t value, const char* name, Options& options) {
       options.limits.threads =
           static_cast<unsigned>(std::min(read_positive(value, name), kMaxThreads));
     }},

    {"statistics", "-any", kLimited,
     [](term_t value, const char* /*name*/, Options& options) {
       options.statistics.push_back(must(PL_copy_term_ref(value)));
     }},
    {"pairing", "-list", kAnswers | kMatches, request<Output::kPairing>},
    {"substitutions", "-list", kAnswers | kLggs | in(Family::kTermMsg),
     request<Output::kSubstitutions>},
    {"substitution", "-list", kMatches, request<Output::kSubstitution>},
    {"unmatched", "-list", kAnswers | kMatches, request<Output::kUnmatched>},
    {"status", "-atom", kAnswers | kLggs | in(Family::kReduce, Family::kTermMsg),
     request<Output::kStatus>},
    {"bound", "-integer", kAnswers, request<Output::kBound>},
    {"support", "-list", kLists, request<Output::kSupport>},
};
static_assert(std::size(kOptions) <= 64, "read_options() keeps a bit for each");

bool takes(Family family, const OptionSpec& spec) { return (spec.families & in(family)) != 0; }

InputError unknown_option(Family family, term_t option) {
  Unleased<const char*> known;
  for (const OptionSpec& spec : kOptions) {
    if (takes(family, spec)) known.push_back(spec.name);
  }
  return domain_error("generalize_option", Culprit::given(option),
                      "The options of this predicate are " + join(known, " and "));
}

// Splits Name(Value) or Name=Value.
bool split_option(term_t option, term_t name, term_t value) {
  if (PL_is_functor(option, names().equals)) {
    return PL_get_arg(1, option, name) && PL_get_arg(2, option, value);
  }
  atom_t atom = 0;
  size_t arity = 0;
  return PL_get_compound_name_arity(option, &atom, &arity) && arity == 1 &&
         PL_put_atom(name, atom) && PL_get_arg(1, option, value);
}

// Runs after each option, so that the one that makes the conflict is blamed.
void check_combination(Family family, const Criteria& criteria, term_t option) {
  const auto refuse = [&](const char* advice) {
    throw domain_error("generalize_option", Culprit::given(option), advice);
  };
  if (family == Family::kKswap || family == Family::kKswapStable) {
    if (!criteria.injective || criteria.min_vars || criteria.ordered || criteria.connected) {
      refuse(
          "K-swap is always injective and unordered, and neither counts variables nor connects "
          "literals: drop this option");
    }
    if (family == Family::kKswapStable && criteria.relation != Relation::kRenaming) {
      refuse("Stability is tested under relation(renaming) only: drop this option");
    }
  }
  if (criteria.ordered && criteria.connected)
    refuse("ordered(true) excludes connected(true): drop one of them");
  if (criteria.ordered && criteria.injective && family != Family::kGeneralizes) {
    refuse("ordered(true) excludes injective(true): drop one of them");
  }
}

// The pairs of a dict as Name=Value, or the list itself.
term_t as_option_list(term_t given) {
  if (!PL_is_dict(given)) {
    require_list(given, "The option list", "Put the options in a list or a dict");
    return must(PL_copy_term_ref(given));
  }
  // A dict is the compound dict(Tag, Value, Key, Value, Key, ...).
  size_t arity = 0;
  must(PL_get_compound_name_arity(given, nullptr, &arity));
  const term_t list = new_ref();
  const term_t pair = must(PL_new_term_refs(3));
  must(PL_put_nil(list));
  for (size_t key = arity; key > 1; key -= 2) {
    must(PL_get_arg(key, given, pair + 1) && PL_get_arg(key - 1, given, pair + 2) &&
         PL_cons_functor_v(pair, names().equals, pair + 1) && PL_cons_list(list, pair, list));
  }
  return list;
}

// Calls visit(spec, option, value) for each option, which the family must take.
template <class Visit>
void for_each_option(Family family, term_t given, const Visit& visit) {
  const term_t rest = as_option_list(given);
  const term_t option = new_ref();
  const term_t name = new_ref();
  const term_t value = new_ref();
  while (PL_get_list(rest, option, rest)) {
    must(PL_handle_signals() >= 0);
    require_bound(option, "An option");
    if (!split_option(option, name, value)) throw unknown_option(family, option);
    const OptionSpec* spec =
        std::find_if(std::begin(kOptions), std::end(kOptions), [&](const OptionSpec& candidate) {
          return takes(family, candidate) && is_named(name, candidate.name);
        });
    if (spec == std::end(kOptions)) throw unknown_option(family, option);
    visit(*spec, option, value);
  }
}

}  // namespace

Options read_options(Family family, term_t given) {
  Options options;
  options.limits.switches = process_switches();
  if (family == Family::kKswap || family == Family::kKswapStable) {
    options.criteria.relation = Relation::kRenaming;
    options.criteria.injective = true;
  }
  if (given == 0 || PL_get_nil(given)) return options;
  uint64_t seen = 0;
  for_each_option(family, given, [&](const OptionSpec& spec, term_t option, term_t value) {
    const uint64_t bit = uint64_t{1} << (&spec - kOptions);
    Options overridden;
    spec.read(value, spec.name, (seen & bit) != 0 && spec.type[0] != '-' ? overridden : options);
    seen |= bit;
    check_combination(family, options.criteria, option);
  });
  return options;
}

term_t checked_option_list(Family family, term_t given) {
  read_options(family, given);
  const term_t list = new_ref();
  const term_t tail = must(PL_copy_term_ref(list));
  const term_t head = new_ref();
  for_each_option(family, given, [&](const OptionSpec& spec, term_t /*option*/, term_t value) {
    must(PL_unify_list(tail, head, tail) &&
         PL_unify_term(head, PL_FUNCTOR_CHARS, spec.name, 1, PL_TERM, value));
  });
  must(PL_unify_nil(tail));
  return list;
}

bool unify_option_types(Family family, term_t list) {
  std::string text;
  for (const OptionSpec& spec : kOptions) {
    if (!takes(family, spec)) continue;
    text += std::string(text.empty() ? "" : ",") + spec.name + "(" + spec.type + ")";
  }
  const term_t parsed = new_ref();
  return PL_chars_to_term(("[" + text + "]").c_str(), parsed) && PL_unify(list, parsed);
}

Family read_family(term_t name) {
  assert(kFamilyNames.size() == static_cast<size_t>(Family::kShow) + 1);
  return static_cast<Family>(read_choice(name, "family", kFamilyNames));
}

}  // namespace generalize::swi
