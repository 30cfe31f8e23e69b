// Subterms that unfold to one tree are merged first, as in the minimization of an automaton, and
// each compound becomes a knot with a flat definition. Then equal terms have equal ids again, and
// AntiUnifier can do one level at a time. That is the product automaton: it ends, as the pairs of
// knots are finite.
#include "algorithms/single_terms/rational_msg.h"

#include <numeric>

#include "base/containers/polled.h"
#include "solvers/symmetry/refinement.h"

namespace generalize {
namespace {

class KnotTable {
 public:
  KnotTable(TermStore& store, Budget& budget)
      : knots(budget), store_(store), budget_(budget), definitions_(budget) {}

  // For each term of the store, the constant, variable or new knot that stands for it.
  Array<TermId> canonicalize(const Array<Knot>& given) {
    const uint32_t count = store_.size();
    Array<TermId> meant(budget_, count);
    std::iota(meant.begin(), meant.end(), 0);
    for (const Knot knot : given) meant[knot.variable] = knot.definition;

    ColouredGraph graph(budget_);
    polled_loop(count, budget_, [&](TermId term) {
      graph.add_vertex(pair_key(store_.symbol(term), store_.is_variable(term) ? term : 0));
      for (uint32_t i = 0; i < store_.arity(term); ++i)
        graph.add_transition(term, i, meant[store_.arg(term, i)]);
    });
    graph.close();
    Refinement classes(graph, budget_);
    classes.refine();

    Array<TermId> of_class(budget_, count, kNoTerm);
    Array<TermId> canonical(budget_, count, kNoTerm);
    Array<TermId> models(budget_);
    for (TermId term = 0; term < count; ++term) {
      budget_.poll();
      const TermId model = meant[term];
      TermId& name = of_class[classes.cell_of(model)];
      if (name == kNoTerm) {
        name = store_.arity(model) == 0 ? model : store_.new_variable();
        if (name != model) models.push_back(model);
      }
      canonical[term] = name;
    }
    Unleased<TermId> args;
    for (const TermId model : models) {
      budget_.poll(64);
      args.clear();
      for (uint32_t i = 0; i < store_.arity(model); ++i)
        args.push_back(canonical[store_.arg(model, i)]);
      define(canonical[model], store_.make(store_.symbol(model), args));
    }
    return canonical;
  }

  void define(TermId variable, TermId definition) {
    knots.push_back({variable, definition});
    definitions_[variable] = definition;
  }
  TermId resolve(TermId term) const {
    const TermId* definition = definitions_.find(term);
    return definition != nullptr ? *definition : term;
  }

  // In the order of term_variables/2.
  Unleased<TermId> variables_below(TermId root) const {
    Unleased<TermId> variables;
    Unleased<bool> seen(store_.size());
    for (Unleased<TermId> pending{root}; !pending.empty();) {
      budget_.poll(32);
      const TermId name = pending.back();
      pending.pop_back();
      if (seen[name]) continue;
      seen[name] = true;
      const TermId term = resolve(name);
      if (store_.is_variable(term)) variables.push_back(term);
      for (uint32_t i = store_.arity(term); i-- > 0;) pending.push_back(store_.arg(term, i));
    }
    return variables;
  }

  Array<Knot> knots;

 private:
  TermStore& store_;
  Budget& budget_;
  FlatMap<TermId> definitions_;
};

}  // namespace

RationalMsg rational_msg(TermStore& store, TermPair terms, const Array<Knot>& knots,
                         bool keep_shared, Budget& budget) {
  KnotTable table(store, budget);
  const Array<TermId> canonical = table.canonicalize(knots);

  RationalMsg result;
  result.input_knots = table.knots.size();
  Generalization& msg = result.generalization;
  AntiUnifier unifier(store, keep_shared, budget);
  msg.literals = {unifier.term({canonical[terms.left], canonical[terms.right]})};
  FlatMap<TermPair> images(budget);
  for (Generalization level = unifier.finish({}); !level.variables.empty();
       level = unifier.finish({})) {
    for (size_t i = 0; i < level.variables.size(); ++i) {
      const TermPair pair{level.images[0][i], level.images[1][i]};
      if (level.variables[i] == pair.left) continue;
      const TermPair meant{table.resolve(pair.left), table.resolve(pair.right)};
      if (store.same_functor(meant.left, meant.right)) {
        if (budget.step()) {
          table.define(level.variables[i], unifier.literal(meant));
          continue;
        }
        msg.status = Status::kLimit;
      }
      images[level.variables[i]] = pair;
    }
  }

  msg.variables = table.variables_below(msg.literals[0]);
  msg.images.resize(2);
  for (const TermId variable : msg.variables) {
    budget.poll();
    const TermPair pair = *images.insert(variable, {variable, variable}).first;
    msg.images[0].push_back(pair.left);
    msg.images[1].push_back(pair.right);
  }
  result.knots = std::move(table.knots).release();
  return result;
}

}  // namespace generalize
