#include "swi/convert/law_reader.h"

#include <algorithm>
#include <numeric>

#include "terms/laws.h"

namespace generalize::swi {
namespace {

constexpr const char* kCommutative[] = {"=",   "\\=", "==", "\\==", "=:=", "=\\=", "#=",   "#\\=",
                                        "dif", "+",   "*",  "min",  "max", "#/\\", "#\\/", "#<==>"};
constexpr const char* kConverse[][2] = {{"<", ">"},     {"=<", ">="}, {"#<", "#>"},
                                        {"#=<", "#>="}, {"@<", "@>"}, {"@=<", "@>="}};

// The named set `constraints`, built once. Its symbols are positions in `functors`.
struct ConstraintLaws {
  Unleased<functor_t> functors;
  Unleased<Law> laws;
  std::optional<Laws> compiled;
  functor_t braces = functor_named("{}", 1);
  functor_t colon = functor_named(":", 2);

  ConstraintLaws() {
    for (const char* name : kCommutative) {
      const Symbol symbol = add(name);
      laws.push_back({symbol, symbol, {1, 0}});
    }
    for (const auto& [name, converse] : kConverse) {
      laws.push_back({add(name), add(converse), {1, 0}});
    }
    Budget budget;
    compiled.emplace(laws, budget);
  }

  Symbol add(const char* name) {
    functors.push_back(functor_named(name, 2));
    return static_cast<Symbol>(functors.size() - 1);
  }
};

const ConstraintLaws& constraint_laws() {
  static const ConstraintLaws set;
  return set;
}

bool is_read_apart(functor_t functor) {
  return functor == constraint_laws().braces || functor == constraint_laws().colon;
}

InputError not_a_law(term_t law, const char* advice) {
  return domain_error("law", Culprit::given(law), advice);
}

class LawReader {
 public:
  explicit LawReader(Call& call) : call_(call) {}

  void read(term_t given) {
    require_bound(given, "modulo");
    if (PL_is_atom(given) && !PL_get_nil(given)) return read_one(given);
    require_list(given, "modulo", "Give the laws as a list, or write modulo(constraints)");
    const term_t rest = must(PL_copy_term_ref(given));
    const term_t law = new_ref();
    while (PL_get_list(rest, law, rest)) {
      call_.budget.poll(256);
      read_one(law);
    }
  }

  std::shared_ptr<Laws> finish() {
    if (has_constraints_ && law_of_wrapper_ != 0) {
      throw not_a_law(law_of_wrapper_,
                      "The set constraints reads {}/1 and :/2 apart, so no law may rewrite them");
    }
    if (has_constraints_) return with_constraints();
    return laws_.empty() ? nullptr : std::make_shared<Laws>(laws_, call_.budget);
  }

 private:
  // One side of a law. Its arguments are in consecutive references.
  struct Side {
    functor_t functor = 0;
    term_t args = 0;
    Permutation sorted;  // the positions, in the standard order of their variables
  };

  void read_one(term_t law) {
    if (PL_is_variable(law)) {
      throw instantiation_error("One of the laws is unbound: give it a value");
    }
    if (PL_is_atom(law)) {
      if (!is_named(law, "constraints")) throw not_a_law(law, "The only named set is constraints");
      has_constraints_ = true;
      return;
    }
    if (!PL_is_functor(law, names().equals)) {
      throw not_a_law(law, "Write a law as an equation, such as X+Y = Y+X");
    }
    const term_t first_ref = new_ref();
    const Side left = read_side(law, 1, first_ref);
    const Side right = read_side(law, 2, first_ref);
    Permutation order(left.sorted.size());
    bool is_same = left.sorted.size() == right.sorted.size();
    for (size_t i = 0; is_same && i < order.size(); ++i) {
      is_same = PL_compare(left.args + left.sorted[i], right.args + right.sorted[i]) == 0;
      order[right.sorted[i]] = left.sorted[i];
    }
    if (!is_same) throw not_a_law(law, "Both sides of a law must have the same variables");
    PL_reset_term_refs(first_ref);
    if (law_of_wrapper_ == 0 && (is_read_apart(left.functor) || is_read_apart(right.functor))) {
      law_of_wrapper_ = must(PL_copy_term_ref(law));
    }
    laws_.push_back({call_.symbols.compound(left.functor), call_.symbols.compound(right.functor),
                     std::move(order)});
  }

  Side read_side(term_t law, size_t number, term_t term) {
    Side side;
    must(PL_get_arg(number, law, term));
    if (!PL_is_compound(term) || PL_is_dict(term)) {
      throw not_a_law(law, "Both sides of a law must be compound terms");
    }
    must(PL_get_functor(term, &side.functor));
    side.sorted.resize(PL_functor_arity(side.functor));
    std::iota(side.sorted.begin(), side.sorted.end(), 0);
    side.args = must(PL_new_term_refs(static_cast<int>(side.sorted.size()) + 1));
    for (const uint32_t i : side.sorted) {
      must(PL_get_arg(i + 1, term, side.args + i));
      if (PL_is_variable(side.args + i)) continue;
      throw not_a_law(law,
                      "The arguments in a law must be variables: it can rename a symbol and "
                      "reorder its arguments, but not regroup them as associativity does");
    }
    const auto compare = [&](uint32_t a, uint32_t b) {
      call_.budget.poll();
      return PL_compare(side.args + a, side.args + b);
    };
    std::sort(side.sorted.begin(), side.sorted.end(),
              [&](uint32_t a, uint32_t b) { return compare(a, b) < 0; });
    if (std::adjacent_find(side.sorted.begin(), side.sorted.end(), [&](uint32_t a, uint32_t b) {
          return compare(a, b) == 0;
        }) != side.sorted.end()) {
      throw not_a_law(law, "A variable may stand only once on each side of a law");
    }
    return side;
  }

  std::shared_ptr<Laws> with_constraints() {
    const ConstraintLaws& set = constraint_laws();
    Symbols& symbols = call_.symbols;
    bool is_as_compiled = laws_.empty();
    for (Symbol i = 0; i < set.functors.size(); ++i) {
      if (symbols.compound(set.functors[i]) != i) is_as_compiled = false;
    }
    std::shared_ptr<Laws> laws;
    if (is_as_compiled) {
      laws = std::make_shared<Laws>(*set.compiled);
    } else {
      for (const Law& law : set.laws) {
        laws_.push_back({symbols.compound(set.functors[law.left]),
                         symbols.compound(set.functors[law.right]), law.order});
      }
      laws = std::make_shared<Laws>(laws_, call_.budget);
    }
    // Fused symbols are never written out, so any meaning will do.
    const auto new_symbol = [&symbols, braces = set.braces] {
      return symbols.add({Meaning::Kind::kCompound, braces});
    };
    laws->read_apart({symbols.compound(names().comma), symbols.compound(set.braces),
                      symbols.compound(set.colon), new_symbol});
    return laws;
  }

  Call& call_;
  Unleased<Law> laws_;
  bool has_constraints_ = false;
  term_t law_of_wrapper_ = 0;
};

}  // namespace

void read_laws(Call& call) {
  if (call.options.laws == 0 || call.store.laws() != nullptr) return;
  LawReader reader(call);
  reader.read(call.options.laws);
  call.store.set_laws(reader.finish());
}

}  // namespace generalize::swi
