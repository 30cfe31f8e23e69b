#include "swi/options.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <string>

#include "swi/errors.h"
#include "swi/symbols.h"

namespace generalize::swi {
namespace {

constexpr uint64_t kMaxThreads = 256;

template <class... Families>
constexpr uint32_t in(Families... families) {
  return ((1U << static_cast<unsigned>(families)) | ...);
}

constexpr uint32_t kAll = ~in(Family::kNone);
constexpr uint32_t kPairings = in(Family::kGeneralize, Family::kKswap, Family::kSimilarity);
constexpr uint32_t kProblems = kPairings | in(Family::kSimilarPairs);
constexpr uint32_t kRelations = kProblems | in(Family::kKswapStable, Family::kGeneralizes);

bool is_named(term_t value, const char* name) {
  char* text = nullptr;
  size_t length = 0;
  return PL_get_atom_nchars(value, &length, &text) && length == std::strlen(name) &&
         std::strcmp(text, name) == 0;
}

void require_bound(term_t value, const char* what) {
  if (PL_is_variable(value))
    throw instantiation_error(std::string(what) + " is unbound: give it a value");
}

bool read_bool(term_t value, const char* name) {
  require_bound(value, name);
  if (is_named(value, "true")) return true;
  if (is_named(value, "false")) return false;
  throw type_error("bool", Culprit::given(value), std::string(name) + " must be true or false");
}

// Numbers compare by value, so this also serves those too large for a double.
int sign_of(term_t number) {
  const term_t zero = new_ref();
  must(PL_put_integer(zero, 0));
  return PL_compare(number, zero);
}

std::optional<double> read_seconds(term_t value) {
  const char* advice = "time_limit must be a number of seconds, 0 or more, or inf";
  require_bound(value, "time_limit");
  if (is_named(value, "inf")) return std::nullopt;
  if (!PL_is_number(value)) throw type_error("number", Culprit::given(value), advice);
  double seconds = 0;
  if (!PL_get_float(value, &seconds)) {
    PL_clear_exception();
    seconds = sign_of(value) * HUGE_VAL;
  }
  if (!(seconds >= 0)) throw domain_error("not_less_than_zero", Culprit::given(value), advice);
  return seconds;
}

void read_threads(term_t value, Options& options) {
  const uint64_t count = read_count(value, "threads");
  if (count == 0 || !PL_is_integer(value)) {
    throw domain_error("positive_integer", Culprit::given(value), "threads must be 1 or more");
  }
  options.limits.threads = static_cast<unsigned>(std::min(count, kMaxThreads));
}

void read_threshold(term_t value, Options& options) {
  const char* advice = "threshold must be a number from 0 to 1";
  require_bound(value, "threshold");
  if (!PL_is_number(value)) throw type_error("number", Culprit::given(value), advice);
  if (PL_get_float(value, &options.threshold) && options.threshold >= 0 && options.threshold <= 1)
    return;
  PL_clear_exception();
  throw domain_error("similarity", Culprit::given(value), advice);
}

template <Output kOutput>
void request(term_t value, Options& options) {
  options.outputs.push_back({kOutput, must(PL_copy_term_ref(value))});
}

struct OptionSpec {
  const char* name;
  const char* type;  // for predicate_options/3; an output's starts with a minus
  uint32_t families;
  void (*read)(term_t value, Options& options);
};

constexpr OptionSpec kOptions[] = {
    {"relation", "oneof([substitution,renaming])", kRelations,
     [](term_t value, Options& options) {
       options.criteria.relation =
           static_cast<Relation>(read_choice(value, "relation", {"substitution", "renaming"}));
     }},
    {"injective", "boolean", kRelations,
     [](term_t value, Options& options) {
       options.criteria.injective = read_bool(value, "injective");
     }},
    {"min_vars", "boolean", kProblems,
     [](term_t value, Options& options) {
       options.criteria.min_vars = read_bool(value, "min_vars");
     }},
    {"ordered", "boolean", kProblems,
     [](term_t value, Options& options) {
       options.criteria.ordered = read_bool(value, "ordered");
     }},
    {"measure", "oneof([size,tau])", in(Family::kKswap, Family::kKswapStable),
     [](term_t value, Options& options) {
       options.criteria.measure =
           static_cast<Measure>(read_choice(value, "measure", {"size", "tau"}));
     }},
    {"keep_shared", "boolean", kProblems | in(Family::kTermMsg),
     [](term_t value, Options& options) { options.keep_shared = read_bool(value, "keep_shared"); }},
    {"reduce", "boolean", in(Family::kLgg),
     [](term_t value, Options& options) { options.reduce = read_bool(value, "reduce"); }},
    {"threshold", "number", in(Family::kSimilarPairs), read_threshold},
    {"time_limit", "any", kAll,
     [](term_t value, Options& options) { options.limits.seconds = read_seconds(value); }},
    {"step_limit", "any", kAll,
     [](term_t value, Options& options) {
       options.limits.steps = read_count(value, "step_limit");
     }},
    {"memory_limit", "any", kAll,
     [](term_t value, Options& options) {
       options.limits.memory = std::min<uint64_t>(read_count(value, "memory_limit"), SIZE_MAX / 8);
     }},
    {"threads", "positive_integer", kAll & ~in(Family::kTermMsg), read_threads},
    {"pairing", "-list", kPairings, request<Output::kPairing>},
    {"substitutions", "-list", kPairings | in(Family::kTermMsg, Family::kLgg),
     request<Output::kSubstitutions>},
    {"substitution", "-list", in(Family::kGeneralizes, Family::kSubsumes),
     request<Output::kSubstitution>},
    {"unmatched", "-list", kPairings, request<Output::kUnmatched>},
    {"status", "-atom", kPairings | in(Family::kLgg, Family::kReduce, Family::kTermMsg),
     request<Output::kStatus>},
    {"bound", "-integer", kPairings, request<Output::kBound>},
};

// In the order of Family.
constexpr std::initializer_list<const char*> kFamilyNames = {
    "none",     "generalize", "kswap",  "kswap_stable", "generalizes",  "subsumes",
    "term_msg", "lgg",        "reduce", "similarity",   "similar_pairs"};

template <class Words>
std::string join(const Words& words, const char* last_separator) {
  std::string text;
  size_t left = words.size();
  for (const char* word : words) {
    text += word;
    if (--left > 0) text += left == 1 ? last_separator : ", ";
  }
  return text;
}

InputError unknown_option(Family family, term_t option) {
  std::vector<const char*> known;
  for (const OptionSpec& spec : kOptions) {
    if ((spec.families & in(family)) != 0) known.push_back(spec.name);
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
    if (!criteria.injective || criteria.min_vars || criteria.ordered) {
      refuse(
          "K-swap is always injective and unordered, and does not count variables: drop this "
          "option");
    }
    if (family == Family::kKswapStable && criteria.relation != Relation::kRenaming) {
      refuse("Stability is tested under relation(renaming) only: drop this option");
    }
  }
  if (criteria.ordered && (criteria.injective || criteria.min_vars)) {
    refuse("ordered(true) excludes injective(true) and min_vars(true): drop one of them");
  }
}

void require_proper_list(term_t list) {
  size_t length = 0;
  const int kind = PL_skip_list(list, 0, &length);
  if (kind == PL_PARTIAL_LIST)
    throw instantiation_error("The option list is unbound or partial: close it");
  if (kind != PL_LIST) throw type_error("list", Culprit::given(list), "Put the options in a list");
}

}  // namespace

uint64_t read_count(term_t value, const char* what) {
  require_bound(value, what);
  int64_t count = 0;
  if (PL_is_integer(value)) {
    if (sign_of(value) >= 0) return PL_get_int64(value, &count) ? count : UINT64_MAX;
    throw domain_error("not_less_than_zero", Culprit::given(value),
                       std::string(what) + " can't be negative");
  }
  if (is_named(value, "inf")) return UINT64_MAX;
  throw type_error("integer", Culprit::given(value), std::string(what) + " must be a whole number");
}

size_t read_choice(term_t value, const char* domain, std::initializer_list<const char*> choices) {
  require_bound(value, domain);
  const auto* found = std::find_if(choices.begin(), choices.end(),
                                   [&](const char* choice) { return is_named(value, choice); });
  if (found != choices.end()) return found - choices.begin();
  std::string advice = std::string(domain) + " must be " + join(choices, " or ");
  if (PL_is_atom(value)) throw domain_error(domain, Culprit::given(value), std::move(advice));
  throw type_error("atom", Culprit::given(value), std::move(advice));
}

Options read_options(Family family, term_t list) {
  Options options;
  if (family == Family::kKswap || family == Family::kKswapStable) {
    options.criteria.relation = Relation::kRenaming;
    options.criteria.injective = true;
  }
  if (list == 0 || PL_get_nil(list)) return options;
  require_proper_list(list);

  const term_t rest = must(PL_copy_term_ref(list));
  const term_t option = new_ref();
  const term_t name = new_ref();
  const term_t value = new_ref();
  uint32_t seen = 0;
  while (PL_get_list(rest, option, rest)) {
    must(PL_handle_signals() >= 0);
    require_bound(option, "An option");
    if (!split_option(option, name, value)) throw unknown_option(family, option);
    const OptionSpec* spec =
        std::find_if(std::begin(kOptions), std::end(kOptions), [&](const OptionSpec& candidate) {
          return (candidate.families & in(family)) != 0 && is_named(name, candidate.name);
        });
    if (spec == std::end(kOptions)) throw unknown_option(family, option);
    const uint32_t bit = 1U << (spec - kOptions);
    Options overridden;
    spec->read(value, (seen & bit) != 0 && spec->type[0] != '-' ? overridden : options);
    seen |= bit;
    check_combination(family, options.criteria, option);
  }
  return options;
}

bool unify_option_types(term_t family_name, term_t list) {
  const auto family = static_cast<Family>(read_choice(family_name, "family", kFamilyNames));
  std::string text;
  for (const OptionSpec& spec : kOptions) {
    if ((spec.families & in(family)) == 0) continue;
    text += std::string(text.empty() ? "" : ",") + spec.name + "(" + spec.type + ")";
  }
  const term_t parsed = new_ref();
  return PL_chars_to_term(("[" + text + "]").c_str(), parsed) && PL_unify(list, parsed);
}

}  // namespace generalize::swi
