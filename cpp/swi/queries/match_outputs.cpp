#include "swi/queries/match_outputs.h"

#include <algorithm>
#include <cassert>

#include "base/containers/polled.h"
#include "swi/convert/term_writer.h"
#include "swi/queries/operands.h"
#include "terms/normal_form.h"

namespace generalize::swi {
namespace {

bool asks_for(const Options& options, Output output) {
  return std::any_of(options.outputs.begin(), options.outputs.end(),
                     [&](Options::Request request) { return request.output == output; });
}

// `images` starts with those of the variables, and `make(symbol, args, arity)` builds the rest.
template <class Make>
Goal instances_of(Call& call, const Goal& literals, FlatMap<TermId> images, const Make& make) {
  const TermStore& store = call.store;
  const auto known = [&](TermId term) -> std::optional<TermId> {
    call.budget.poll(64);
    if (const TermId* image = images.find(term)) return *image;
    return std::nullopt;
  };
  const auto combine = [&](TermId term, const TermId* args) {
    const TermId made = make(store.symbol(term), args, store.arity(term));
    return images[term] = made;
  };
  Fold<TermId, TermId> fold;
  Goal instances;
  for (const TermId literal : literals)
    instances.push_back(fold.run(store, literal, known, combine));
  return instances;
}

// Where each instance is among `literals`. In order, the earliest place leaves the most room.
Unleased<uint32_t> places_of(Call& call, const Goal& instances, const Goal& literals) {
  Unleased<uint32_t> places;
  if (call.options.criteria.ordered) {
    polled_loop(literals.size(), call.budget, [&](uint32_t i) {
      if (places.size() < instances.size() && literals[i] == instances[places.size()])
        places.push_back(i);
    });
  } else {
    FlatMap<uint32_t> firsts(call.budget);
    polled_loop(literals.size(), call.budget, [&](uint32_t i) { firsts.insert(literals[i], i); });
    for (const TermId instance : instances) places.push_back(firsts[instance]);
  }
  assert(places.size() == instances.size());
  return places;
}

Goal as_written(const Question& question, size_t side, Goal literals) {
  if (question.as_written == nullptr) return literals;
  for (TermId& literal : literals) {
    if (const TermId* written = (*question.as_written)[side].find(literal)) literal = *written;
  }
  return literals;
}

// What the options pairing/1 and unmatched/1 get, or 0.
struct MatchedLiterals {
  term_t pairing = 0;
  term_t unmatched = 0;
};

term_t with_heads(TermWriter& writer, const Question& question, term_t pairing) {
  if (question.general.head == kNoTerm) return pairing;
  const term_t heads = new_ref();
  must(PL_cons_functor(heads, names().minus, writer.term(question.general.head),
                       writer.term(question.specific.head)) &&
       PL_cons_list(pairing, heads, pairing));
  return pairing;
}

// `searched` is in step with the specific body. It has one id for literals that are equal, and
// the instances have those ids too.
MatchedLiterals write_from_store(Call& call, const Question& question, const Goal& instances,
                                 const Goal& searched) {
  const Goal specific = as_written(question, 1, question.specific.body);
  const bool ordered = call.options.criteria.ordered;
  const auto key = [&](uint32_t place) { return ordered ? place : searched[place]; };
  FlatMap<bool> listed(call.budget);
  Goal partners;
  for (const uint32_t place : places_of(call, instances, searched)) {
    call.budget.poll();
    partners.push_back(specific[place]);
    listed[key(place)] = true;
  }
  Goal rest;
  polled_loop(specific.size(), call.budget, [&](uint32_t place) {
    if (listed.insert(key(place), true).second) rest.push_back(specific[place]);
  });
  TermWriter writer(call);
  const term_t pairing =
      writer.pairs(names().minus, as_written(question, 0, question.general.body), partners);
  return {with_heads(writer, question, pairing), writer.list(2, [&](size_t side, term_t element) {
            must(PL_put_term(element, writer.list(side == 0 ? Goal{} : rest)));
          })};
}

MatchedLiterals write_from_handle(Call& call, const Question& question, const Goal& instances,
                                  Bridge& bridge) {
  TermWriter writer(call);
  const auto put_variable = [&](term_t ref, TermId variable) {
    must(PL_put_term(ref, writer.term(bridge.variable_in_call(variable))));
  };
  const term_t partner = new_ref();
  const term_t pairing = writer.list(instances.size(), [&](size_t i, term_t pair) {
    bridge.put(partner, instances[i], put_variable);
    must(PL_cons_functor(pair, names().minus, writer.term(question.general.body[i]), partner));
  });
  return {with_heads(writer, question, pairing)};
}

bool unify_requests(const Options& asking, term_t substitution, MatchedLiterals literals) {
  return std::all_of(asking.outputs.begin(), asking.outputs.end(), [&](Options::Request request) {
    return PL_unify(request.value, request.output == Output::kPairing     ? literals.pairing
                                   : request.output == Output::kUnmatched ? literals.unmatched
                                                                          : substitution);
  });
}

}  // namespace

bool asks_for_literals(const Options& options) {
  return asks_for(options, Output::kPairing) || asks_for(options, Output::kUnmatched);
}

// In order and under laws, only the place of a partner tells which of its spellings it has.
bool asks_for_whole_goal(const Options& options) {
  return asks_for(options, Output::kUnmatched) ||
         (options.criteria.ordered && options.laws != 0 && asks_for(options, Output::kPairing));
}

void prepare_question(Call& call, Question& question) {
  Goal& general = question.general.body;
  general = read_apart(call, std::move(general));
  // Equal literals do the search no harm, but a pairing lists them once.
  if (call.store.laws() != nullptr && asks_for_literals(call.options))
    general =
        Normalizer(call.store, call.budget).goal(general, call.options.criteria.ordered).written;
  if (question.prepared.prepared) return;
  question.specific.body = read_apart(call, std::move(question.specific.body));
  question.prepared = prepare(call, question.specific.body, false);
}

bool unify_match(Call& call, const Question& question, const Matcher& matcher,
                 term_t substitution) {
  if (!asks_for_literals(call.options)) return unify_requests(call.options, substitution, {});
  FlatMap<TermId> images(call.budget);
  for (const TermId variable : variables_of(call.store, question.general.body, call.budget))
    images[variable] = matcher.image(variable);
  const Goal instances = instances_of(call, question.general.body, std::move(images),
                                      [&](Symbol symbol, const TermId* args, uint32_t arity) {
                                        return call.store.make(symbol, args, arity);
                                      });
  return unify_requests(call.options, substitution,
                        write_from_store(call, question, instances, question.specific.body));
}

bool unify_match(Call& call, const Options& asking, const Question& question, Bridge& bridge,
                 FlatMap<TermId> images, term_t substitution) {
  if (!asks_for_literals(asking)) return unify_requests(asking, substitution, {});
  TermLayer& terms = bridge.world().terms;
  const Goal instances =
      instances_of(call, question.general.body, std::move(images),
                   [&](Symbol symbol, const TermId* args, uint32_t arity) {
                     return terms.make(bridge.translate(symbol), args, arity, call.budget);
                   });
  const Goal& searched = bridge.goal().prepared->sequence;
  return unify_requests(asking, substitution,
                        searched.size() == question.specific.body.size()
                            ? write_from_store(call, question, instances, searched)
                            : write_from_handle(call, question, instances, bridge));
}

}  // namespace generalize::swi
