#include "swi/convert/clause_reader.h"

#include <algorithm>

#include "algorithms/clauses/meaning/control.h"
#include "swi/convert/goal_reader.h"
#include "swi/convert/prepared_goal.h"
#include "swi/convert/prolog_syntax.h"

namespace generalize::swi {
namespace {

TermId conjoin(Syntax& syntax, const Goal& elements) {
  TermId conjunction = syntax.make(Word::kTrue, {});
  for (size_t i = elements.size(); i-- > 0;)
    conjunction = syntax.make(Word::kAnd, {elements[i], conjunction});
  return conjunction;
}

// The body as a conjunction.
TermId without_list(Syntax& syntax, TermId body) {
  if (!syntax.is(body, Word::kCons) && !syntax.is(body, Word::kNil)) return body;
  Goal elements;
  TermId rest = body;
  for (; syntax.is(rest, Word::kCons); rest = syntax.store.arg(rest, 1)) {
    syntax.budget.poll();
    elements.push_back(syntax.store.arg(rest, 0));
  }
  if (syntax.is_unbound(rest)) throw instantiation_error("The body is a partial list: close it");
  if (!syntax.is(rest, Word::kNil)) {
    throw type_error("list", Culprit::stored(body),
                     "Give the body as a conjunction or a proper list");
  }
  return conjoin(syntax, elements);
}

}  // namespace

TermId head_of(Call& call, TermId clause, term_t source) {
  const PrologSyntax syntax(call);
  const TermId head = syntax.is(clause, Word::kNeck) ? call.store.arg(clause, 0) : clause;
  const TermId inner = under_wrappers(syntax, head);
  const Word word = syntax.word(inner);
  if (syntax.is_unbound(inner)) {
    throw instantiation_error("A clause or its head is unbound: give it a value");
  }
  if (is_handle(call, inner) || word == Word::kAnd || word == Word::kCons || word == Word::kNil) {
    throw type_error("clause", Culprit::given(source),
                     "This is a goal: give it a head, or use generalizes/2, lcg/3 or msg/3");
  }
  if (word == Word::kNeck || word == Word::kOtherRule) {
    throw type_error("clause", Culprit::given(source),
                     "Write a clause as a fact or as Head :- Body, with any module on the head, "
                     "and translate a grammar rule with expand_term/2");
  }
  require_literal(call, inner);
  return head;
}

Goal body_of(Call& call, TermId clause) {
  PrologSyntax syntax(call);
  if (!syntax.is(clause, Word::kNeck)) return {};
  Goal body = flatten_conjunction(call, without_list(syntax, call.store.arg(clause, 1)));
  // A goal that was prepared from a list keeps these as literals.
  const auto is_flat = [&](TermId literal) { return !is_conjunction(syntax, literal); };
  while (!std::all_of(body.begin(), body.end(), is_flat))
    body = flatten_conjunction(call, conjoin(syntax, body));
  for (TermId& literal : body) {
    const TermId inner = under_wrappers(syntax, literal);
    if (syntax.is_unbound(inner)) {
      literal = with_calls(syntax, literal);
    } else {
      require_literal(call, inner);
    }
  }
  drop_repeats(call, body);
  return body;
}

Clause read_clause(TermReader& reader, term_t clause) {
  const TermId term = reader.read(clause);
  return {head_of(reader.call(), term, clause), body_of(reader.call(), term)};
}

Clause read_standard_clause(TermReader& reader, term_t clause) {
  Clause read = read_clause(reader, clause);
  PrologSyntax syntax(reader.call());
  read.head = with_standard_negations(syntax, read.head);
  const Goal written = read.body;
  standardize_negations(syntax, read.body);
  if (read.body != written) drop_repeats(reader.call(), read.body);
  return read;
}

std::pair<Clause, Clause> read_clauses(Call& call, term_t left, term_t right) {
  TermReader reader(call);
  return {read_standard_clause(reader, left), read_standard_clause(reader, right)};
}

bool strip_inner_calls(Call& call, Goal& body) {
  PrologSyntax syntax(call);
  const bool found_variable = generalize::strip_inner_calls(syntax, body);
  drop_repeats(call, body);
  return found_variable;
}

}  // namespace generalize::swi
