// Reads the pattern of a model. That a pattern is connected would take many clauses to state, so
// they are added only where a model falls apart.
#include <algorithm>

#include "algorithms/many_goals/answers/repairs.h"
#include "algorithms/many_goals/patterns/encoding.h"
#include "base/containers/sequence_numbering.h"

namespace generalize::patterns {

uint32_t Encoding::target_of(size_t other, uint32_t place) const {
  const Span<Source> sources = sources_[other][place];
  budget_.poll(4 + sources.size());
  const Source* found = std::find_if(sources.begin(), sources.end(),
                                     [&](Source source) { return solver_.holds(source.bit); });
  assert(found != sources.end());
  return found->target;
}

// Places that stand for the same terms get one variable, whether or not the model joins them.
Pattern Encoding::read_literals(const Array<uint32_t>& literals, Lists<uint32_t>& variables,
                                Array<Value>& worths, Array<Bit>& choices) {
  using Kind = Pattern::Node::Kind;
  Pattern pattern;
  Unleased<uint32_t> selected;
  pattern.support = {viewpoint_.reference};
  for (uint32_t other = 0; other < selections_.size(); ++other) {
    if (!solver_.holds(selections_[other])) continue;
    selected.push_back(other);
    pattern.support.push_back(viewpoint_.others[other]);
    choices.push_back(selections_[other]);
  }
  pattern.partners.resize(pattern.support.size());
  pattern.images.resize(pattern.support.size());
  SequenceNumbering numbers(budget_);
  Unleased<uint32_t> variable_at(places_.all.size(), Places::kNone);
  Goal tuple(pattern.support.size());
  Unleased<uint32_t> pending;
  for (const uint32_t literal : literals) {
    pattern.partners[0].push_back(places_.positions[literal]);
    for (size_t k = 0; k < selected.size(); ++k)
      pattern.partners[k + 1].push_back(target_of(selected[k], literal));
    Value& worth = worths.emplace_back(0);
    for (pending.assign(1, literal); !pending.empty();) {
      const uint32_t number = pending.back();
      const Places::Place& place = places_.all[number];
      pending.pop_back();
      const bool is_kept = solver_.holds(kept_[number]);
      choices.push_back(is_kept ? kept_[number] : cut_[number]);
      if (is_kept) worth += places_.paths[place.path].weight;
      if (is_kept && place.depth != Places::Depth::kTuple) {
        pattern.nodes.push_back(
            {place.depth == Places::Depth::kWhole ? Kind::kWhole : Kind::kFunctor, place.term});
        for (uint32_t i = places_.child_count(problem_.store, place); i-- > 0;)
          pending.push_back(place.first_child + i);
        continue;
      }
      tuple[0] = place.term;
      for (size_t k = 1; k < tuple.size(); ++k)
        tuple[k] = is_kept ? problem_.goals[pattern.support[k]][pattern.partners[k].back()]
                           : target_of(selected[k - 1], number);
      const uint32_t variable = variable_at[number] = numbers(tuple);
      for (size_t k = 0; k < tuple.size() && variable == pattern.images[k].size(); ++k)
        pattern.images[k].push_back(tuple[k]);
      pattern.nodes.push_back({Kind::kVariable, variable});
      variables.add(variable);
    }
    variables.close();
    pattern.score.value += worth;
  }
  pattern.score.variables = numbers.size();
  for (const Join& join : joins_) {
    if (variable_at[join.earlier] != Places::kNone &&
        variable_at[join.earlier] == variable_at[join.later])
      choices.push_back(join.bit);
  }
  return pattern;
}

Encoding::Reading Encoding::read_model() {
  Unleased<uint32_t> literals;
  for (uint32_t literal = 0; literal < places_.positions.size(); ++literal) {
    if (solver_.holds(kept_[literal])) literals.push_back(literal);
  }
  Reading reading;
  Lists<uint32_t> variables(budget_);
  Unleased<Value> worths;
  reading.pattern = read_literals(literals, variables, worths, reading.choices);
  if (!problem_.criteria.connected) return reading;
  const Array<uint32_t> components = find_components(variables, budget_);
  reading.is_whole =
      std::all_of(components.begin(), components.end(), [](uint32_t first) { return first == 0; });
  if (reading.is_whole) return reading;

  Unleased<Value> totals(literals.size());
  Unleased<uint32_t> needed;
  const Array<uint32_t>& forced = problem_.forced[viewpoint_.reference];
  for (size_t i = 0; i < literals.size(); ++i) {
    totals[components[i]] += worths[i];
    if (std::count(forced.begin(), forced.end(), places_.positions[literals[i]]) > 0)
      needed.push_back(components[i]);
  }
  const auto best =
      !needed.empty()
          ? needed[0]
          : static_cast<uint32_t>(std::max_element(totals.begin(), totals.end()) - totals.begin());
  Unleased<uint32_t> part;
  for (size_t i = 0; i < literals.size(); ++i) {
    if (components[i] == best) part.push_back(literals[i]);
  }
  reading.choices.clear();
  reading.pattern = read_literals(part, variables, worths, reading.choices);
  if (std::any_of(needed.begin(), needed.end(),
                  [&](uint32_t component) { return component != best; }))
    reading.pattern.reset();
  demand_links(literals, components);
  return reading;
}

// For each component: a pattern with a literal inside it and one outside has a join between the two
// sides. The model has none, since joined places share their variable.
void Encoding::demand_links(const Array<uint32_t>& literals, const Array<uint32_t>& components) {
  Unleased<uint32_t> component_of(places_.positions.size(), Places::kNone);
  for (size_t i = 0; i < literals.size(); ++i) component_of[literals[i]] = components[i];
  Unleased<Bit> clause;
  for (uint32_t component = 0; component < components.size(); ++component) {
    if (components[component] != component) continue;
    budget_.poll_or_throw(4 * joins_.size());
    const Bit sides[] = {solver_.add_variable(), solver_.add_variable()};
    for (uint32_t literal = 0; literal < component_of.size(); ++literal)
      solver_.add_clause({~kept_[literal], sides[component_of[literal] == component ? 0 : 1]});
    clause = {~sides[0], ~sides[1]};
    const auto is_inside = [&](uint32_t place) {
      return component_of[places_.all[place].literal] == component;
    };
    for (const Join& join : joins_) {
      if (is_inside(join.earlier) != is_inside(join.later)) clause.push_back(join.bit);
    }
    solver_.add_clause(clause);
  }
}

// From the last node back, so that the arguments of each are on top of the stack.
ManyAnswer Pattern::build(TermStore& store, Budget& budget) const {
  Generalization general{{}, {}, images, partners};
  while (general.variables.size() < score.variables)
    general.variables.push_back(store.new_variable());
  Goal& stack = general.literals;
  for (auto node = nodes.rbegin(); node != nodes.rend(); ++node) {
    budget.poll(32);
    if (node->kind != Node::Kind::kFunctor) {
      stack.push_back(node->kind == Node::Kind::kWhole ? node->content
                                                       : general.variables[node->content]);
      continue;
    }
    const uint32_t arity = store.arity(node->content);
    std::reverse(stack.end() - arity, stack.end());
    const TermId term = store.make(store.symbol(node->content), stack.end() - arity, arity);
    stack.resize(stack.size() - arity);
    stack.push_back(term);
  }
  std::reverse(stack.begin(), stack.end());
  return {support, std::move(general)};
}

}  // namespace generalize::patterns
