#include "algorithms/matching/query.h"

#include <algorithm>
#include <cassert>

#include "terms/matcher.h"

namespace generalize {

QueryBuilder::QueryBuilder(const TermStore& store, const Goal& given, World& world)
    : store_(store),
      world_(world),
      query_(world.budget),
      variables_(world.budget),
      seen_(world.budget) {
  query_.slots.reserve(32);
  query_.args.reserve(32);
  query_.variables.reserve(32);
  query_.outermost.reserve(8);
  root_args_.reserve(8);
  query_.given_count = static_cast<uint32_t>(given.size());
  for (const TermId term : given) {
    const SlotId slot = add({Slot::Kind::kVariable});
    if (store.is_variable(term)) variables_.insert(term, {slot});
  }
  // A given term that is no variable, or repeats one, is a pattern that its value must match.
  for (SlotId slot = 0; slot < given.size(); ++slot) {
    if (store.is_variable(given[slot]) && variables_[given[slot]].slot == slot) continue;
    Condition& condition = begin(Condition::Kind::kMatch);
    condition.source = slot;
    query_.variables.push_back(slot);
    begin_outputs();
    condition.pattern = read(given[slot], Role::kTerm);
    end();
  }
}

void QueryBuilder::look_up(TermId literal) {
  Condition& condition = begin(Condition::Kind::kLookup);
  begin_outputs();
  condition.pattern = read(literal, Role::kLiteral);
  end();
}

void QueryBuilder::match(TermId pattern, TermId source) {
  Condition& condition = begin(Condition::Kind::kMatch);
  condition.source = read(source, Role::kTerm);
  begin_outputs();
  condition.pattern = read(pattern, Role::kTerm);
  end();
}

void QueryBuilder::compare(TermId comparison) {
  Condition& condition = begin(Condition::Kind::kCompare);
  condition.source = read(comparison, Role::kArithmetic);
  begin_outputs();
  end();
}

void QueryBuilder::call(TermId goal, bool is_harmless) {
  const size_t first_hole = holes_.size();
  Condition& condition = begin(Condition::Kind::kCall);
  condition.is_harmless = is_harmless;
  condition.source = read(goal, Role::kGoal);
  begin_outputs();
  for (size_t i = first_hole; i < holes_.size(); ++i)
    query_.variables.push_back(holes_[i].variable);
  end();
  query_.has_calls = true;
}

void QueryBuilder::begin_not() {
  begin(Condition::Kind::kNot);
  open_nots_.emplace_back(query_.conditions.size() - 1, locals_.size());
}

// The inputs of an outermost negation are the variables inside it that were bound before it.
void QueryBuilder::end_not() {
  const auto [start, first_local] = open_nots_.back();
  begin(Condition::Kind::kEndNot).end = start;
  begin_outputs();
  end();
  open_nots_.pop_back();
  for (; locals_.size() > first_local; locals_.pop_back()) variables_[locals_.back()] = {};

  Condition& negation = query_.conditions[start];
  negation.end = static_cast<uint32_t>(query_.conditions.size() - 1);
  Array<SlotId>& listed = query_.variables;
  const auto inside_end = static_cast<uint32_t>(listed.size());
  if (open_nots_.empty()) {
    for (uint32_t i = negation.first_input; i < inside_end; ++i) {
      if (listed[i] < negation.first_slot) listed.push_back(SlotId{listed[i]});
    }
    std::sort(listed.begin() + inside_end, listed.end());
    listed.erase(std::unique(listed.begin() + inside_end, listed.end()), listed.end());
  }
  negation.first_input = inside_end;
  negation.first_output = negation.last_output = static_cast<uint32_t>(listed.size());
}

bool QueryBuilder::is_bound(TermId term) const {
  const auto has_slot = [&](TermId variable) {
    const Variable* known = variables_.find(variable);
    return known != nullptr && known->slot != kNowhere;
  };
  if (store_.arity(term) == 0) return store_.is_ground(term) || has_slot(term);
  const Goal variables = variables_of(store_, {term}, world_.budget);
  return std::all_of(variables.begin(), variables.end(), has_slot);
}

Query QueryBuilder::finish(const Goal& wanted) && {
  assert(open_nots_.empty());
  query_.wanted.reserve(wanted.size());
  for (const TermId variable : wanted) {
    const SlotId slot = variables_[variable].slot;
    query_.wanted.push_back(slot);
    if (slot != kNowhere) query_.slots[slot].is_shared = true;
  }
  fill_holes();
  return std::move(query_);
}

Condition& QueryBuilder::begin(Condition::Kind kind) {
  world_.budget.poll(64);
  if (open_nots_.empty())
    query_.outermost.push_back(static_cast<uint32_t>(query_.conditions.size()));
  Condition condition{kind};
  condition.first_slot = static_cast<SlotId>(query_.slots.size());
  condition.first_input = static_cast<uint32_t>(query_.variables.size());
  query_.conditions.push_back(condition);
  ++stamp_;
  return query_.conditions.back();
}

// The variables that are read from now on are outputs, unless they are listed as inputs already.
void QueryBuilder::begin_outputs() {
  query_.conditions.back().first_output = static_cast<uint32_t>(query_.variables.size());
}

void QueryBuilder::end() {
  query_.conditions.back().last_output = static_cast<uint32_t>(query_.variables.size());
}

SlotId QueryBuilder::add(Slot slot) {
  query_.slots.push_back(slot);
  return static_cast<SlotId>(query_.slots.size() - 1);
}

// Makes the slots of a term, lists its variables with the last condition, and gives the root's
// slot.
SlotId QueryBuilder::read(TermId term, Role role) {
  seen_.clear();
  const auto known = [&](TermId part) -> std::optional<SlotId> {
    world_.budget.poll();
    if (store_.is_variable(part)) return read_variable(part, role);
    // Without a host, the term is in the store of the facts, so a ground one is its own value.
    if (world_.host == nullptr && part != term && store_.is_ground(part))
      return add({Slot::Kind::kConstant, Builtin::kNone, false, part});
    if (store_.arity(part) == 0) return combine(part, nullptr, role, part == term);
    if (const SlotId* slot = seen_.find(part)) return *slot;
    return std::nullopt;
  };
  const auto remember = [&](TermId part, const SlotId* args) {
    const SlotId slot = combine(part, args, role, false);
    return seen_[part] = slot;
  };
  if (const std::optional<SlotId> slot = known(term)) return *slot;
  // The root is walked here, so that a flat literal costs no fold.
  root_args_.clear();
  for (uint32_t i = 0; i < store_.arity(term); ++i)
    root_args_.push_back(fold_.run(store_, store_.arg(term, i), known, remember));
  return combine(term, root_args_.data(), role, true);
}

SlotId QueryBuilder::read_variable(TermId variable, Role role) {
  if (role == Role::kGoal) {
    if (const SlotId* hole = seen_.find(variable)) return *hole;
  }
  Variable& known = variables_[variable];
  if (known.slot == kNowhere) {
    known.slot = add({Slot::Kind::kVariable});
    if (!open_nots_.empty()) locals_.push_back(variable);
    if (role == Role::kGoal) {
      holes_.push_back({add({Slot::Kind::kConstant}), known.slot,
                        static_cast<uint32_t>(query_.conditions.size() - 1)});
      return seen_[variable] = holes_.back().hole;
    }
  } else if (known.listed_in != stamp_) {
    query_.slots[known.slot].is_shared = true;
  }
  if (std::exchange(known.listed_in, stamp_) != stamp_) query_.variables.push_back(known.slot);
  return known.slot;
}

// Makes the slot of a term whose arguments have the slots `args`.
SlotId QueryBuilder::combine(TermId term, const SlotId* args, Role role, bool is_root) {
  Host* host = world_.host;
  const Symbol symbol =
      host != nullptr ? host->translate(store_.symbol(term)) : store_.symbol(term);
  const uint32_t arity = store_.arity(term);
  const bool is_expanded = role == Role::kArithmetic ? arity > 0 : is_root && role != Role::kTerm;
  if (store_.is_ground(term) && !is_expanded) {
    values_.clear();
    for (uint32_t i = 0; i < arity; ++i) values_.push_back(query_.slots[args[i]].content);
    return add({Slot::Kind::kConstant, Builtin::kNone, false,
                world_.terms.make(symbol, values_.data(), arity, world_.budget)});
  }
  const auto first_arg = static_cast<uint32_t>(query_.args.size());
  for (uint32_t i = 0; i < arity; ++i) query_.args.push_back(args[i]);
  assert(host != nullptr || role != Role::kArithmetic);
  const Builtin function = host != nullptr && role == Role::kArithmetic
                               ? host->builtin(store_.symbol(term))
                               : Builtin::kNone;
  return add({Slot::Kind::kCompound, function, false, symbol, first_arg, arity});
}

// Only now is it known which variables of a call are read later. Their holes are marked as read,
// and they alone stay outputs, since the call need not even bind the others.
void QueryBuilder::fill_holes() {
  uint32_t number = 0;
  for (size_t i = 0; i < holes_.size(); ++i, ++number) {
    const auto [hole, variable, owner] = holes_[i];
    Condition& condition = query_.conditions[owner];
    if (i == 0 || holes_[i - 1].condition != owner) {
      number = 0;
      condition.last_output = condition.first_output;
    }
    const bool is_read = query_.slots[variable].is_shared;
    query_.slots[hole].content = world_.terms.hole(number, is_read);
    if (is_read) query_.variables[condition.last_output++] = variable;
  }
}

Query lookups(const TermStore& store, const Goal& given, const Goal& literals, const Goal& wanted,
              World& world) {
  QueryBuilder builder(store, given, world);
  for (const TermId literal : literals) builder.look_up(literal);
  return std::move(builder).finish(wanted);
}

}  // namespace generalize
