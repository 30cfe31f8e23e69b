#include "algorithms/many_goals/core/graphs.h"

#include <algorithm>

#include "base/techniques.h"
#include "terms/classes.h"

namespace generalize::cores {
namespace {

constexpr size_t kMostForms = 256;
// With this limit, no sum of weights overflows.
constexpr Value kMostWeight = Value{1} << 40;
constexpr uint32_t kUnseen = UINT32_MAX;
constexpr uint32_t kNoKey = UINT32_MAX - 1;

// The one other arc among `arcs` that ends where `arc` does. It is nullptr if there are none or
// more.
const Arc* only_parallel(Span<Arc> arcs, const Arc& arc) {
  const Arc* found = nullptr;
  for (const Arc& other : arcs) {
    if (other.to == arc.to && &other != &arc && std::exchange(found, &other) != nullptr)
      return nullptr;
  }
  return found;
}

}  // namespace

bool Graphs::read(const ManyProblem& problem, Budget& budget) {
  if (!read_literals(problem, budget)) return false;
  merge_parallel_edges(budget);
  find_twins(budget);
  count_capacities(problem.min_support, budget);
  return true;
}

bool Graphs::read_literals(const ManyProblem& problem, Budget& budget) {
  const TermStore& store = problem.store;
  const bool has_laws = store.laws() != nullptr;
  // Where all arguments are variables, an injective substitution is a renaming.
  const Value most_tau = problem.criteria.relation == Relation::kRenaming ? kMostWeight : 1;
  Classifier classifier(store, Likeness::kVariant, budget);
  Array<std::pair<uint32_t, Arc>> found(budget);
  // Goals may share a variable, so a number from an earlier goal does not count.
  Array<uint32_t> numbers(budget, store.size(), kUnseen);
  const auto number_of = [&](TermId variable) {
    if (variable != kNoTerm && numbers[variable] != kUnseen && numbers[variable] >= starts_.back())
      return numbers[variable];
    const auto number = static_cast<uint32_t>(variables_.size());
    variables_.push_back(variable);
    return variable == kNoTerm ? number : numbers[variable] = number;
  };
  starts_.push_back(0);
  for (size_t goal = 0; goal < problem.goals.size(); ++goal) {
    const Goal& literals = problem.goals[goal];
    if (literals.size() > kMostLiterals) return false;
    for (size_t position = 0; position < literals.size(); ++position) {
      const TermId literal = literals[position];
      if (store.tau(literal) > most_tau) return false;
      const std::optional<uint32_t> variant =
          has_laws ? classifier.classify_with_orders(literal, kMostForms)
                   : classifier.classify(literal);
      if (!variant) return false;
      const Span<TermId> ends = has_laws ? classifier.orders()[0] : classifier.variables();
      if (ends.size() > 2) return false;
      bool is_directed = true;
      for (uint32_t order = 1; has_laws && ends.size() == 2 && order < classifier.orders().size();
           ++order)
        is_directed = is_directed && classifier.orders()[order][0] == ends[0];

      const Array<uint32_t>& forced = problem.forced[goal];
      const uint32_t label = 2 * *variant + (!forced.empty() && forced[0] == position ? 1 : 0);
      if (label >= labels_.size()) labels_.resize(label + 1);
      labels_[label].weight = problem.criteria.measure == Measure::kSize ? 1 : store.tau(literal);
      const auto add = [&](uint32_t from, uint32_t to, uint32_t key) {
        const auto end = static_cast<Vertex>(to - starts_.back());
        found.push_back({from, {key, end, static_cast<uint16_t>(position), kNoLiteral}});
      };
      const uint32_t first = number_of(ends.empty() ? kNoTerm : ends[0]);
      const uint32_t last = ends.size() == 2 ? number_of(ends[1]) : first;
      add(first, last, 2 * label);
      if (last != first) add(last, first, 2 * label + (is_directed ? 1 : 0));
    }
    if (variables_.size() - starts_.back() > kMostVertices) return false;
    starts_.push_back(static_cast<uint32_t>(variables_.size()));
  }
  arcs_ = Lists<Arc>::gather(variables_.size(), budget, [&](auto&& add) {
    for (const auto& [from, arc] : found) {
      budget.poll(2);
      add(from, arc);
    }
  });
  return true;
}

// For each key, the key that runs beside it wherever it occurs, or else kNoKey or kUnseen.
Array<uint32_t> Graphs::find_parallel_keys(Budget& budget) const {
  Array<uint32_t> keys(budget, 2 * labels_.size(), kUnseen);
  if (!budget.uses(Technique::kParallelEdges)) return keys;
  for (uint32_t vertex = 0; vertex < arcs_.size(); ++vertex) {
    for (const Arc& arc : arcs_[vertex]) {
      budget.poll(arcs_[vertex].size());
      uint32_t& known = keys[arc.key];
      if (known == kNoKey) continue;
      const Arc* other = is_forced(arc) ? nullptr : only_parallel(arcs_[vertex], arc);
      known = other != nullptr && (known == kUnseen || known == other->key) ? other->key : kNoKey;
    }
  }
  return keys;
}

// Two literals that only ever occur together, as the two directions of a bond do, become one edge.
void Graphs::merge_parallel_edges(Budget& budget) {
  const Array<uint32_t> keys = find_parallel_keys(budget);
  const auto is_paired = [&](uint32_t key) { return keys[key] < kNoKey && keys[keys[key]] == key; };
  for (uint32_t key = 0; key < keys.size(); key += 2) {
    if (is_paired(key) && key < keys[key]) labels_[key / 2].weight += labels_[keys[key] / 2].weight;
  }
  Lists<Arc> merged(budget);
  for (uint32_t vertex = 0; vertex < arcs_.size(); merged.close(), ++vertex) {
    for (const Arc& arc : arcs_[vertex]) {
      budget.poll(arcs_[vertex].size());
      Arc kept = arc;
      if (is_paired(arc.key) && keys[arc.key] < arc.key) continue;
      if (is_paired(arc.key)) kept.parallel = only_parallel(arcs_[vertex], arc)->literal;
      merged.add(kept);
    }
  }
  if (budget.uses(Technique::kParallelEdges))
    budget.count(Technique::kParallelEdges, arcs_.item_count() - merged.item_count());
  arcs_ = std::move(merged);
}

void Graphs::find_twins(Budget& budget) {
  size_t count = 0;
  for (uint32_t goal = 0; goal + 1 < starts_.size(); ++goal) {
    for (uint32_t vertex = 0; vertex < vertex_count(goal); ++vertex)
      twins_.push_back(static_cast<Vertex>(vertex));
    for (uint32_t hub = 0; hub < vertex_count(goal) && budget.uses(Technique::kTwinLeaves); ++hub) {
      const Span<Arc> around = arcs(goal, hub);
      for (size_t later = 1; later < around.size(); ++later) {
        budget.poll(2 * later);
        size_t earlier = later;
        while (earlier > 0 && !are_twins(goal, around[earlier - 1], around[later])) --earlier;
        if (earlier == 0) continue;
        twins_[starts_[goal] + around[later].to] = around[earlier - 1].to;
        ++count;
      }
    }
  }
  if (budget.uses(Technique::kTwinLeaves)) budget.count(Technique::kTwinLeaves, count);
}

// The two arcs start at one vertex. Their ends must have one arc back each, and the same loops.
bool Graphs::are_twins(uint32_t goal, const Arc& one, const Arc& other) const {
  if (one.key != other.key) return false;
  const Span<Arc> own = arcs(goal, one.to);
  if (own.size() != arcs(goal, other.to).size()) return false;
  size_t loops = 0;
  for (const Arc& arc : own) {
    if (arc.to == one.to && find(goal, other.to, other.to, arc.key) != nullptr) ++loops;
  }
  return loops + 1 == own.size();
}

void Graphs::count_capacities(size_t min_support, Budget& budget) {
  // For each label, how many goals have a first edge of it, a second, and so on.
  Array<Unleased<uint32_t>> holders(budget, labels_.size());
  for (uint32_t goal = 0; goal + 1 < starts_.size(); ++goal) {
    const auto each_edge = [&](const auto& visit) {
      for (uint32_t from = 0; from < vertex_count(goal); ++from) {
        budget.poll(4 * arcs(goal, from).size());
        for (const Arc& arc : arcs(goal, from)) {
          if (arc.to >= from) visit(labels_[arc.label()], holders[arc.label()]);
        }
      }
    };
    each_edge([&](Label& label, Array<uint32_t>& counts) {
      if (label.used == counts.size()) counts.push_back(0);
      if (++counts[label.used++] == min_support) ++label.capacity;
    });
    each_edge([](Label& label, Array<uint32_t>&) { label.used = 0; });
  }
}

}  // namespace generalize::cores
