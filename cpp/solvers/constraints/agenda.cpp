// Dynamic decomposition, as in AND/OR search. Once the variables that link two sets have values,
// any solution of one set goes with any of the other. So a part that is solved is never solved
// again for the sake of its sibling, and the costs of the parts add up instead of multiplying.
#include "solvers/constraints/agenda.h"

#include <algorithm>
#include <tuple>

#include "base/containers/polled.h"
#include "base/techniques.h"

namespace generalize {
namespace {

// The open variables compared for one binding. Keeps a huge part from taking quadratic time.
constexpr uint32_t kWindow = 1024;

}  // namespace

Array<uint32_t> all_variables(const TableNetwork& network, Budget& budget) {
  Array<uint32_t> variables(budget, network.variable_count);
  std::iota(variables.begin(), variables.end(), 0U);
  return variables;
}

Agenda::Agenda(const Domains& domains, Span<uint32_t> variables, Budget& budget)
    : domains_(domains),
      budget_(budget),
      order_(budget),
      parts_(budget),
      components_(budget),
      reached_(budget),
      variable_visits_(budget),
      constraint_visits_(budget) {
  const TableNetwork& network = domains.network();
  size_t occurrences = 0;
  for (const uint32_t variable : variables) {
    order_.push_back(variable);
    occurrences += network.occurrences(variable).size();
  }
  split_cost_per_variable_ =
      16 + 4 * occurrences / (variables.size() + 1) + (network.all_different ? network.words() : 0);
  parts_.push_back({0, static_cast<uint32_t>(order_.size()), kNobody, 0});
}

uint32_t Agenda::choose() {
  const uint32_t end = parts_[at_.part].end;
  // Where all must differ, each assignment visits every variable anyway.
  const uint32_t window = domains_.network().all_different ? end : kWindow;
  uint32_t best = kNobody;
  uint32_t at = at_.first_open;
  const uint32_t first = at;
  for (; at < end && at - at_.first_open < window; ++at) {
    const uint32_t variable = order_[at];
    if (domains_.size(variable) == 1) {
      std::swap(order_[at], order_[at_.first_open++]);
    } else if (best == kNobody || domains_.is_tighter(variable, best)) {
      best = variable;
    }
  }
  budget_.poll(2 * size_t{at - first});
  return best;
}

bool Agenda::next_part() {
  if (parts_[at_.part].next == kNobody) return false;
  at_.part = parts_[at_.part].next;
  at_.first_open = parts_[at_.part].begin;
  return true;
}

void Agenda::split(uint32_t depth) {
  assert(at_.part_count == parts_.size());
  list_components();
  UnionFind groups(components_.size(), budget_);
  if (domains_.network().all_different && groups.set_count() > 1)
    join_those_that_share_values(groups);
  budget_.count(Technique::kNetworkParts, groups.set_count() > 1 ? 1 : 0);
  if (groups.set_count() <= 1) return;

  Array<uint32_t> sizes(budget_, components_.size());
  Array<uint32_t> sorted(budget_);
  for (uint32_t i = 0; i < components_.size(); ++i) {
    sizes[groups.find(i)] += components_[i].size();
    sorted.push_back(i);
  }
  polled_sort(sorted, budget_,
              [&](uint32_t i) { return std::tuple(sizes[groups.find(i)], groups.find(i), i); });
  const Part whole = parts_[at_.part];
  uint32_t at = at_.first_open;
  for (size_t k = 0; k < sorted.size(); ++k) {
    const uint32_t group = groups.find(sorted[k]);
    if (k == 0 || group != groups.find(sorted[k - 1]))
      parts_.push_back({at, at + sizes[group], static_cast<uint32_t>(parts_.size() + 1), depth});
    budget_.poll(components_[sorted[k]].size());
    for (const uint32_t variable : components_[sorted[k]]) order_[at++] = variable;
  }
  assert(at == whole.end);
  parts_.back().next = whole.next;
  at_.part = std::exchange(at_.part_count, parts_.size());
}

// Each breadth first, so that a window of order_ holds neighbours.
void Agenda::list_components() {
  const TableNetwork& network = domains_.network();
  variable_visits_.resize(network.variable_count);
  constraint_visits_.resize(network.constraints().size());
  ++visit_;
  for (uint32_t at = at_.first_open; at < parts_[at_.part].end; ++at, budget_.poll(2)) {
    if (domains_.size(order_[at]) == 1) std::swap(order_[at], order_[at_.first_open++]);
  }
  const auto reach = [&](uint32_t variable) {
    budget_.poll(4);
    if (domains_.size(variable) > 1 && std::exchange(variable_visits_[variable], visit_) != visit_)
      reached_.push_back(variable);
  };
  components_.clear();
  for (const uint32_t seed : variables()) {
    reached_.clear();
    reach(seed);
    for (size_t next = 0; next < reached_.size(); ++next) {
      components_.add(reached_[next]);
      for (const auto [index, column] : network.occurrences(reached_[next])) {
        if (std::exchange(constraint_visits_[index], visit_) == visit_) continue;
        const auto [table, scope] = network.constraints()[index];
        std::for_each(scope, scope + table->arity, reach);
      }
    }
    if (!reached_.empty()) components_.close();
  }
}

void Agenda::join_those_that_share_values(UnionFind& groups) {
  const size_t words = domains_.network().words();
  Array<uint32_t> holders(budget_, domains_.network().value_count, kNobody);
  Array<bits::Word> values(budget_);
  for (uint32_t i = 0; i < components_.size() && groups.set_count() > 1; ++i) {
    values.assign(words, 0);
    for (const uint32_t variable : components_[i]) {
      budget_.poll(words);
      for (size_t k = 0; k < words; ++k) values[k] |= domains_.values(variable)[k];
    }
    uint32_t joined = kNobody;
    bits::for_each(values.data(), words, [&](uint32_t value) {
      budget_.poll(2);
      const uint32_t holder = std::exchange(holders[value], i);
      if (holder != kNobody && std::exchange(joined, holder) != holder) groups.unite(holder, i);
    });
  }
}

}  // namespace generalize
