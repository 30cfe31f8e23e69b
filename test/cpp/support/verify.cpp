#include "support/verify.h"

#include <algorithm>
#include <map>
#include <set>

#include "support/equality.h"

namespace generalize {
namespace {

using Substitution = std::map<TermId, TermId>;

bool instantiates_to(const TermStore& store, TermId general, const Substitution& substitution,
                     TermId instance, std::set<TermId>& used_variables) {
  std::set<std::pair<TermId, TermId>> seen;
  Unleased<std::pair<TermId, TermId>> pending{{general, instance}};
  while (!pending.empty()) {
    const auto [from, to] = pending.back();
    pending.pop_back();
    if (!seen.emplace(from, to).second) continue;
    if (store.is_variable(from)) {
      const auto binding = substitution.find(from);
      if (binding == substitution.end() || binding->second != to) return false;
      used_variables.insert(from);
      continue;
    }
    if (!store.same_functor(from, to)) return false;
    for (uint32_t i = 0; i < store.arity(from); ++i) {
      pending.emplace_back(store.arg(from, i), store.arg(to, i));
    }
  }
  return true;
}

bool instantiates_to_equal(const TermStore& store, TermId general, const Substitution& substitution,
                           TermId instance, std::set<TermId>& used_variables) {
  testing::Equality equality(store);
  std::map<TermId, uint32_t> classes;
  Budget budget;
  for (const TermId variable : variables_of(store, {general}, budget)) {
    const auto binding = substitution.find(variable);
    if (binding == substitution.end()) return false;
    classes[variable] = equality.class_of(binding->second);
    used_variables.insert(variable);
  }
  return equality.class_of(general, classes) == equality.class_of(instance);
}

bool is_spelled_like(const TermStore& store, TermId general, TermId written) {
  if (store.is_variable(general)) return true;
  if (!store.same_functor(general, written)) return false;
  for (uint32_t i = 0; i < store.arity(general); ++i) {
    if (!is_spelled_like(store, store.arg(general, i), store.arg(written, i))) return false;
  }
  return true;
}

bool are_subterms(const TermStore& store, const Array<TermId>& terms, Goal pending) {
  std::set<TermId> seen;
  while (!pending.empty()) {
    const TermId term = pending.back();
    pending.pop_back();
    if (!seen.insert(term).second) continue;
    for (uint32_t i = 0; i < store.arity(term); ++i) pending.push_back(store.arg(term, i));
  }
  return std::all_of(terms.begin(), terms.end(), [&](TermId term) { return seen.count(term); });
}

Unleased<uint32_t> classes_of(const TermStore& store, Array<TermId> terms) {
  testing::Equality equality(store);
  for (TermId& term : terms) term = equality.class_of(term);
  return terms;
}

template <class Item>
bool all_distinct(const Array<Item>& items) {
  return std::set<Item>(items.begin(), items.end()).size() == items.size();
}

std::string fault_of_side(const TermStore& store, const Goal& goal, const Criteria& criteria,
                          const Generalization& result, size_t side) {
  const Array<TermId>& images = result.images[side];
  const Array<uint32_t>& partners = result.partners[side];
  if (images.size() != result.variables.size()) return "a variable has no image";
  if (partners.size() != result.literals.size()) return "a literal has no partner";
  if (!all_distinct(partners)) return "a literal is paired twice";
  if (criteria.ordered && !std::is_sorted(partners.begin(), partners.end())) {
    return "the order is not kept";
  }
  if (criteria.injective && !all_distinct(classes_of(store, images))) return "not injective";
  const bool has_laws = store.laws() != nullptr;
  if (has_laws && !are_subterms(store, images, goal)) return "an image is not the user's own term";

  Substitution substitution;
  for (size_t i = 0; i < images.size(); ++i) {
    if (criteria.relation == Relation::kRenaming && !store.is_variable(images[i])) {
      return "not a renaming";
    }
    substitution[result.variables[i]] = images[i];
  }
  std::set<TermId> used_variables;
  for (size_t i = 0; i < partners.size(); ++i) {
    if (partners[i] >= goal.size()) return "a partner is not in its goal";
    if (store.is_variable(result.literals[i])) return "a literal is a variable";
    if (has_laws && side == 0 && !is_spelled_like(store, result.literals[i], goal[partners[i]])) {
      return "G is not written as the first goal is";
    }
    const auto instantiates = has_laws ? instantiates_to_equal : instantiates_to;
    if (!instantiates(store, result.literals[i], substitution, goal[partners[i]], used_variables)) {
      return "a substitution does not give the paired literal";
    }
  }
  if (used_variables.size() != images.size()) return "a substitution has a variable that G lacks";
  return "";
}

bool is_connected(const TermStore& store, const Goal& literals) {
  Budget budget;
  Unleased<Goal> apart;
  for (const TermId literal : literals) apart.push_back(variables_of(store, {literal}, budget));
  if (apart.empty()) return true;
  std::set<TermId> reached;
  for (Goal* next = apart.begin(); next != apart.end();) {
    reached.insert(next->begin(), next->end());
    apart.erase(next);
    next = std::find_if(apart.begin(), apart.end(), [&](const Goal& variables) {
      return std::any_of(variables.begin(), variables.end(),
                         [&](TermId variable) { return reached.count(variable) > 0; });
    });
  }
  return apart.empty();
}

}  // namespace

std::string find_fault(const TermStore& store, const Array<Goal>& goals, const Criteria& criteria,
                       const Generalization& result) {
  if (result.images.size() != goals.size() || result.partners.size() != goals.size()) {
    return "not one substitution and one list of partners for each goal";
  }
  for (size_t side = 0; side < goals.size(); ++side) {
    std::string fault = fault_of_side(store, goals[side], criteria, result, side);
    if (!fault.empty()) return fault;
  }
  Unleased<Unleased<TermId>> meanings(result.variables.size());
  for (const Array<TermId>& images : result.images) {
    const Unleased<uint32_t> classes = classes_of(store, images);
    for (size_t i = 0; i < images.size(); ++i) meanings[i].push_back(classes[i]);
  }
  if (!all_distinct(meanings)) return "two variables stand for the same terms";
  if (criteria.connected && !is_connected(store, result.literals)) return "not connected";
  for (size_t i = 0; criteria.connected && i < meanings.size(); ++i) {
    Goal terms;
    for (const Array<TermId>& images : result.images) terms.push_back(images[i]);
    const Unleased<uint32_t> all = classes_of(store, terms);
    if (store.is_ground(result.images[0][i]) && std::equal(all.begin() + 1, all.end(), all.begin()))
      return "a variable stands for one ground term";
  }

  const Value value = criteria.measure == Measure::kSize
                          ? static_cast<Value>(result.literals.size())
                          : store.tau(result.literals);
  if (result.bound < value) return "the bound is below the value";
  if (result.status == Status::kOptimal && result.bound != value)
    return "optimal, but below its bound";
  return "";
}

std::string find_fault(const TermStore& store, const Array<Goal>& goals, const ListRequest& request,
                       const ManyAnswer& answer) {
  const Array<uint32_t>& support = answer.support;
  if (support.size() < request.min_support.value_or(goals.size())) return "too little support";
  if (!all_distinct(support) || !std::is_sorted(support.begin(), support.end()) ||
      support.back() >= goals.size())
    return "the support is no ascending list of goals";
  Unleased<Goal> chosen;
  for (const uint32_t goal : support) chosen.push_back(goals[goal]);
  if (std::string fault = find_fault(store, chosen, request.criteria, answer.general);
      !fault.empty())
    return fault;
  const Members& partners = answer.general.partners;
  if (!std::is_sorted(partners[0].begin(), partners[0].end()))
    return "G is not in the order of the first goal";
  const auto has_head = [](const Array<uint32_t>& own) { return !own.empty() && own[0] == 0; };
  return !request.has_heads || std::all_of(partners.begin(), partners.end(), has_head)
             ? ""
             : "the heads are no tuple";
}

}  // namespace generalize
