#include "support/goals.h"

#include <algorithm>
#include <cctype>

namespace generalize::testing {
namespace {

std::string random_term(Random& random, const GoalShape& shape, uint32_t depth) {
  const uint32_t kind = shape.depth == 0 ? 0 : random.below(depth == 0 ? 6 : 10);
  if (kind < 4) return "V" + std::to_string(random.below(shape.variables));
  if (kind < 6) return kind == 4 ? "a" : "b";
  const std::string first = random_term(random, shape, depth - 1);
  if (kind < 9) return "f(" + first + ")";
  return "g(" + first + "," + random_term(random, shape, depth - 1) + ")";
}

}  // namespace

Goal Terms::goal(const std::string& text) {
  size_t at = 0;
  return without_repeats(parse_list(text, at));
}

TermId Terms::term(const std::string& text) {
  size_t at = 0;
  return parse(text, at);
}

Goal Terms::parse_list(const std::string& text, size_t& at) {
  Goal items;
  while (at < text.size() && text[at] != ')') {
    items.push_back(parse(text, at));
    while (at < text.size() && (text[at] == ',' || text[at] == ' ')) ++at;
  }
  return items;
}

TermId Terms::parse(const std::string& text, size_t& at) {
  const size_t end = std::min(text.find_first_of("(), ", at), text.size());
  const std::string name = text.substr(at, end - at);
  at = end;
  if (std::isupper(name.at(0)) != 0) {
    if (variables_.count(name) == 0) variables_[name] = store.new_variable();
    return variables_[name];
  }
  Goal args;
  if (at < text.size() && text[at] == '(') {
    args = parse_list(text, ++at);
    ++at;
  }
  const auto [entry, is_new] = symbols_.emplace(std::pair(name, args.size()), symbols_.size());
  if (is_new) symbol_names_.push_back(name);
  return store.make(entry->second, args);
}

std::string Terms::text(TermId term) const {
  if (store.is_variable(term)) {
    for (const auto& [name, variable] : variables_) {
      if (variable == term) return name;
    }
    return "_" + std::to_string(term);
  }
  Goal args;
  for (uint32_t i = 0; i < store.arity(term); ++i) args.push_back(store.arg(term, i));
  return symbol_names_[store.symbol(term)] + (args.empty() ? "" : "(" + text(args) + ")");
}

std::string Terms::text(const Goal& goal) const {
  std::string joined;
  for (const TermId term : goal) joined += (joined.empty() ? "" : ",") + text(term);
  return joined;
}

std::string random_goal(Random& random, const GoalShape& shape) {
  std::string text;
  for (uint32_t i = 0; i < shape.literals; ++i) {
    const uint32_t arity = 1 + random.below(shape.depth == 0 ? 3 : 2);
    text += std::string(i == 0 ? "" : ", ") + "pqr"[arity - 1];
    for (uint32_t k = 0; k < arity; ++k) {
      text += k == 0 ? '(' : ',';
      text += random_term(random, shape, shape.depth);
    }
    text += ")";
  }
  return text;
}

std::string complete_graph(uint32_t count) {
  std::string text;
  for (uint32_t i = 0; i < count; ++i) {
    for (uint32_t j = 0; j < count; ++j) {
      if (i != j) text += "e(V" + std::to_string(i) + ",V" + std::to_string(j) + "),";
    }
  }
  return text;
}

Goal without_repeats(const Goal& goal) {
  Goal kept;
  FlatMap<bool> seen;
  for (const TermId literal : goal) {
    if (seen.insert(literal, true).second) kept.push_back(literal);
  }
  return kept;
}

Unleased<Criteria> all_criteria() {
  Unleased<Criteria> all;
  for (const Measure measure : {Measure::kSize, Measure::kTau}) {
    for (const Relation relation : {Relation::kSubstitution, Relation::kRenaming}) {
      for (const bool injective : {false, true}) {
        for (const bool min_vars : {false, true})
          all.push_back({measure, relation, injective, min_vars});
      }
    }
  }
  return all;
}

std::string describe(const Criteria& criteria) {
  return std::string(criteria.measure == Measure::kSize ? "lcg" : "msg") +
         (criteria.relation == Relation::kRenaming ? "_renaming" : "_substitution") +
         (criteria.injective ? "_injective" : "") + (criteria.min_vars ? "_min_vars" : "") +
         (criteria.ordered ? "_ordered" : "") + (criteria.connected ? "_connected" : "");
}

}  // namespace generalize::testing
