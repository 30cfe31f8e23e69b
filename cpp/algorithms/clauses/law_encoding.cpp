#include "algorithms/clauses/law_encoding.h"

#include <numeric>

#include "algorithms/clauses/subsumption.h"
#include "base/containers/polled.h"
#include "terms/forms.h"
#include "terms/normal_form.h"

namespace generalize {
namespace {

struct EncodedBody {
  Goal literals;              // the forms of the body's literals, and then the links
  Array<uint32_t> originals;  // for each of those forms, the position of its literal in the body
  Unleased<uint32_t> first_forms;  // for each literal of the body, the position of a form
};

class LawEncoder {
 public:
  LawEncoder(TermStore& source, Budget& budget)
      : store(budget),
        source_(source),
        budget_(budget),
        normalizer_(source, budget),
        forms_(source, budget),
        symbols_(budget),
        encoded_(budget),
        links_(budget) {}

  // What a head's subterms link to joins the body that is encoded next.
  TermId head(TermId written) {
    const TermId whole = term(normalizer_.term(written));
    return store.make(symbol(kHead, 0), &whole, 1);
  }

  // A head that only keeps the variables of this one from moving.
  TermId head_of_variables(TermId written) {
    Goal variables = variables_of(source_, {written}, budget_);
    for (TermId& variable : variables) variable = term(variable);
    return store.make(symbol(kHead, 0), variables);
  }

  // This ends the clause, so the next one shares no variable with it.
  EncodedBody body(const Goal& written) {
    EncodedBody body{Array<TermId>(budget_), Array<uint32_t>(budget_), {}};
    FlatMap<uint32_t> first_form_of(budget_);
    for (uint32_t position = 0; position < written.size(); ++position) {
      const TermId literal = normalizer_.term(written[position]);
      const auto [first, is_new] = first_form_of.insert(literal, body.literals.size());
      body.first_forms.push_back(*first);
      if (!is_new) continue;
      for (uint32_t i = 0; i < source_.arity(literal); ++i) term(source_.arg(literal, i));
      add_forms(literal, kNoTerm, body.literals);
      while (body.originals.size() < body.literals.size()) body.originals.push_back(position);
    }
    body.literals.append(links_.begin(), links_.end());
    links_.clear();
    encoded_.clear();
    return body;
  }

  TermStore store;

 private:
  enum Role : uint8_t { kPlain, kLink, kName, kHead };

  Symbol symbol(Role role, uint32_t of) { return symbols_(pair_key(role, of)); }

  TermId term(TermId normal) {
    const auto known = [&](TermId part) -> std::optional<TermId> {
      budget_.poll(64);
      if (const TermId* seen = encoded_.find(part)) return *seen;
      if (source_.is_variable(part)) return encoded_[part] = store.new_variable();
      return std::nullopt;
    };
    return fold_.run(source_, normal, known, [&](TermId part, const TermId* args) {
      if (!has_forms(source_, part)) {
        const Symbol plain = symbol(kPlain, source_.symbol(part));
        return encoded_[part] = store.make(plain, args, source_.arity(part));
      }
      const TermId name =
          source_.is_ground(part) ? store.make(symbol(kName, part), {}) : store.new_variable();
      add_forms(part, name, links_);
      return encoded_[part] = name;
    });
  }

  // The arguments are encoded already. A literal has no name.
  void add_forms(TermId normal, TermId name, Array<TermId>& literals) {
    const Symbol root = symbol(name != kNoTerm ? kLink : kPlain, source_.symbol(normal));
    const Forms::List forms = forms_.of(normal);
    for (uint32_t form = 0; form < forms.size(); ++form) {
      Goal args = forms.args(form);
      budget_.poll(64 + 16 * args.size());
      for (TermId& arg : args) arg = *encoded_.find(arg);
      if (name != kNoTerm) args.push_back(name);
      literals.push_back(store.make(root, args));
    }
  }

  TermStore& source_;
  Budget& budget_;
  Normalizer normalizer_;
  Forms forms_;
  Numbering symbols_;
  FlatMap<TermId> encoded_;
  Array<TermId> links_;
  Fold<TermId, TermId> fold_;
};

}  // namespace

// A substitution that sends the head to an equal one permutes its variables, so some power of it
// fixes them. And the forms of a literal have the same variables, so they stay or go together.
Reduction find_reduction_modulo(TermStore& store, const Clause& clause, Budget& budget) {
  if (store.laws() == nullptr) return find_reduction(store, clause, budget);
  Reduction result{Status::kLimit, Unleased<uint32_t>(clause.body.size())};
  try {
    LawEncoder encoder(store, budget);
    const TermId head = encoder.head_of_variables(clause.head);
    EncodedBody body = encoder.body(clause.body);
    const Reduction encoded =
        find_reduction(encoder.store, {head, std::move(body.literals)}, budget);
    result.status = encoded.status;
    polled_loop(clause.body.size(), budget, [&](size_t i) {
      result.stand_ins[i] = body.originals[encoded.stand_ins[body.first_forms[i]]];
    });
  } catch (const LimitReached&) {
    std::iota(result.stand_ins.begin(), result.stand_ins.end(), 0);
  }
  return result;
}

bool subsumes_modulo(TermStore& store, const Clause& general, const Clause& specific,
                     Budget& budget) {
  LawEncoder encoder(store, budget);
  const auto encode = [&](const Clause& clause) {
    const TermId head = encoder.head(clause.head);
    return with_head({head, encoder.body(clause.body).literals});
  };
  const Goal patterns = encode(general);
  const Goal targets = encode(specific);
  Matcher matcher(encoder.store, {}, budget);
  return matcher.match(patterns[0], targets[0]) && subsume(patterns, targets, {}, matcher, budget);
}

}  // namespace generalize
