// Branch and bound: an edge next to the pattern is taken, or refused. The search follows the
// embeddings only in the *binding* goals, which at first are the smallest. A pattern that beats the
// best is then matched against all goals. If too few have it, those that fail first become binding,
// and the seed is searched again. Fewer goals only allow more patterns, so what was ruled out stays
// so.
#include "algorithms/many_goals/core/connected_core.h"

#include <algorithm>
#include <numeric>

#include "algorithms/many_goals/answers/instances.h"
#include "algorithms/many_goals/core/growth.h"
#include "base/containers/polled.h"
#include "base/techniques.h"
#include "base/within_memory.h"

namespace generalize::cores {
namespace {

using State = Growth::State;

// Thrown where a bounded search has had its work.
struct OutOfWork {};

class CoreSearch {
 public:
  CoreSearch(const ManyProblem& problem, Graphs& graphs, std::optional<Work> most_work,
             Budget& budget)
      : problem_(problem),
        graphs_(graphs),
        budget_(budget),
        last_work_(most_work ? budget.work() + *most_work : UINT64_MAX),
        order_(budget, problem.goals.size()),
        binding_(budget),
        is_settled_(budget, problem.goals.size()),
        embeddings_(graphs, budget),
        lengths_(budget) {
    for (const Graphs::Label& label : graphs.labels()) bound_ += label.capacity * label.weight;
  }

  std::optional<ConnectedCore> run() {
    Status status = Status::kOptimal;
    bool is_given_up = false;
    try {
      if (!within_limits(budget_, [&] { search_references(); })) status = Status::kLimit;
    } catch (const OutOfWork&) {
      status = Status::kApproximate;
    } catch (const TooManyEmbeddings&) {
      status = Status::kApproximate;
      is_given_up = true;
    }
    if (best_.empty() && (status != Status::kOptimal || !problem_.forced[0].empty()))
      return std::nullopt;
    ManyAnswer answer = build_answer();
    answer.general.bound = status == Status::kOptimal ? best_value_ : bound_;
    answer.general.status = answer.general.bound == best_value_ ? Status::kOptimal : status;
    return ConnectedCore{std::move(answer), is_given_up};
  }

 private:
  struct Branch {
    Extension extension;
    Growth::Mark growth;
    size_t embeddings;
  };

  // The first goal of the support, in the order of size, is the reference. So each goal that has
  // had its turn counts as a miss for the later ones.
  void search_references() {
    Array<uint32_t> sizes(budget_, order_.size());
    for (uint32_t goal = 0; goal < order_.size(); ++goal) {
      order_[goal] = goal;
      for (uint32_t vertex = 0; vertex < graphs_.vertex_count(goal); ++vertex) {
        budget_.poll(2 * graphs_.arcs(goal, vertex).size());
        for (const Arc& arc : graphs_.arcs(goal, vertex))
          sizes[goal] += graphs_.labels()[arc.label()].capacity > 0 ? 1 : 0;
      }
    }
    polled_sort(order_, budget_, [&](uint32_t goal) { return sizes[goal]; });
    const size_t spare = order_.size() - problem_.min_support;
    // Fewer binding goals than this would rule nothing out.
    const size_t at_first = budget_.uses(Technique::kBindingGoals) ? spare + 2 : order_.size();
    for (size_t i = 0; i < std::min(at_first, order_.size()); ++i) bind(order_[i]);
    for (size_t turn = 0; turn <= spare && best_value_ < bound_; ++turn) {
      reference_ = order_[turn];
      misses_ = spare - turn;
      is_settled_[reference_] = 1;
      binding_.erase(std::remove(binding_.begin(), binding_.end(), reference_), binding_.end());
      search_seeds();
    }
    if (budget_.uses(Technique::kBindingGoals))
      budget_.count(Technique::kBindingGoals,
                    static_cast<uint64_t>(std::count(is_settled_.begin(), is_settled_.end(), 0)));
  }

  void bind(uint32_t goal) {
    if (std::exchange(is_settled_[goal], 1) == 0) binding_.push_back(goal);
  }

  void search_seeds() {
    Growth growth(graphs_, reference_);
    std::optional<Extension> forced;
    for (uint32_t vertex = 0; vertex < graphs_.vertex_count(reference_); ++vertex) {
      for (const Arc& arc : graphs_.arcs(reference_, vertex)) {
        if (Graphs::is_forced(arc)) forced = {static_cast<Vertex>(vertex), arc.to == vertex, arc};
      }
    }
    while (!forced || growth.state(forced->arc) == State::kOpen) {
      budget_.poll(16 * problem_.goals[reference_].size());
      const auto [most, middle] = growth.best_seed();
      if (misses_ == 0) bound_ = std::min(bound_, std::max(most, best_value_));
      budget_.report({best_value_, bound_});
      if (most <= best_value_) return;
      const Vertex seed = forced ? forced->from : middle;
      do {
        growth.plant(seed);
        embeddings_.start(reference_, seed, binding_);
      } while (!search_seed(growth, forced));
      growth.ban_seed();
    }
  }

  // False if more goals have become binding, so that it must start again.
  bool search_seed(Growth& growth, const std::optional<Extension>& forced) {
    if (forced && !embeddings_.allows(*forced, misses_)) return true;
    if (forced) take(growth, *forced);
    Unleased<Branch> branches;
    for (bool is_alive = look_ahead(growth);;) {
      budget_.step_or_throw(32 + 8 * graphs_.vertex_count(reference_));
      if (budget_.work() > last_work_) throw OutOfWork{};
      if (is_alive && growth.bound() > best_value_) {
        if (const std::optional<Extension> next = growth.next_extension()) {
          branches.push_back({*next, growth.mark(), embeddings_.mark()});
          take(growth, *next);
          is_alive = look_ahead(growth);
          continue;
        }
        if (!offer(growth.pattern())) return false;
      }
      if (branches.empty()) return true;
      growth.undo_to(branches.back().growth);
      embeddings_.pop_to(branches.back().embeddings);
      refuse(growth, branches.back().extension);
      branches.pop_back();
      is_alive = true;
    }
  }

  void take(Growth& growth, const Extension& extension) {
    growth.take(extension);
    embeddings_.push(extension);
  }

  // A pattern with a later twin in place of this end has a copy in the branch that took this one.
  void refuse(Growth& growth, const Extension& extension) const {
    growth.decide(extension.arc, State::kRefused);
    if (extension.is_closing) return;
    Vertex last = extension.arc.to;
    for (const Arc& arc : growth.arcs(extension.from)) {
      if (arc.to == last || graphs_.twin(reference_, arc.to) != last) continue;
      if (growth.state(arc) == State::kOpen) growth.decide(arc, State::kRefused);
      last = arc.to;
    }
  }

  // Drops the edges next to the pattern that too few goals allow. A closing edge that all
  // embeddings have is *perfect*: it adds weight and rules nothing out, so it is taken. Gives false
  // if a refused edge is perfect, since no best pattern lacks it.
  bool look_ahead(Growth& growth) {
    const bool seeks_perfect = budget_.uses(Technique::kPerfectEdges);
    for (const Vertex from : growth.vertices()) {
      for (const Arc& arc : growth.arcs(from)) {
        const State state = growth.state(arc);
        if (state == State::kTaken || state == State::kDead) continue;
        const Extension extension = growth.extension(from, arc);
        if (extension.is_closing && arc.to < from) continue;
        if (extension.is_closing && seeks_perfect && embeddings_.all_have(extension)) {
          budget_.count(Technique::kPerfectEdges, 1);
          if (state == State::kRefused) return false;
          growth.take(extension);
        } else if (state == State::kOpen && !embeddings_.allows(extension, misses_)) {
          growth.decide(arc, State::kDead);
        }
      }
    }
    return true;
  }

  // Keeps the longest prefix of the pattern that enough goals have, if it is the best so far. If
  // that is not the whole pattern, it binds the goals that fail first, and gives false.
  bool offer(const Array<Extension>& pattern) {
    lengths_.clear();
    Images images;
    for (const uint32_t goal : order_) {
      lengths_.push_back({goal == reference_
                              ? pattern.size()
                              : match_prefix(graphs_, goal, pattern, images, budget_),
                          goal});
    }
    polled_sort(lengths_, budget_, [](const auto& entry) { return entry.first; });
    const size_t spare = order_.size() - problem_.min_support;
    const size_t length = lengths_[spare].first;
    Value value = 0;
    for (size_t i = 0; i < length; ++i) value += graphs_.labels()[pattern[i].arc.label()].weight;
    if (value > best_value_) {
      best_.assign(pattern.begin(), pattern.begin() + length);
      best_value_ = value;
      best_reference_ = reference_;
      budget_.report({best_value_, bound_});
    }
    if (length == pattern.size()) return true;
    for (size_t i = 0; i <= spare; ++i) bind(lengths_[i].second);
    return false;
  }

  ManyAnswer build_answer() {
    ManyAnswer answer;
    Generalization& general = answer.general;
    Goal literals;
    Goal originals;
    Unleased<Vertex> vertices;
    const auto add_literals = [](const Arc& arc, Array<uint32_t>& positions) {
      positions.push_back(arc.literal);
      if (arc.parallel != kNoLiteral) positions.push_back(arc.parallel);
    };
    const auto add_vertex = [&](Vertex vertex) {
      if (graphs_.variable(best_reference_, vertex) == kNoTerm) return;
      vertices.push_back(vertex);
      originals.push_back(graphs_.variable(best_reference_, vertex));
      general.variables.push_back(problem_.store.new_variable());
    };
    Unleased<uint32_t> positions;
    if (!best_.empty()) add_vertex(best_[0].from);
    for (const Extension& extension : best_) {
      if (!extension.is_closing) add_vertex(extension.arc.to);
      add_literals(extension.arc, positions);
    }
    for (const uint32_t position : positions)
      literals.push_back(problem_.goals[best_reference_][position]);
    general.literals =
        Instances(problem_.store, originals, general.variables, budget_).of(literals);

    for (uint32_t goal = 0; goal < problem_.goals.size(); ++goal) {
      Images images;
      if (goal == best_reference_) {
        std::iota(images.begin(), images.end(), 0);
      } else if (!best_.empty() &&
                 match_prefix(graphs_, goal, best_, images, budget_) < best_.size()) {
        continue;
      }
      answer.support.push_back(goal);
      Goal& terms = general.images.emplace_back();
      for (const Vertex vertex : vertices) terms.push_back(graphs_.variable(goal, images[vertex]));
      Array<uint32_t>& partners = general.partners.emplace_back();
      for (const auto& [from, is_closing, arc] : best_)
        add_literals(*graphs_.find(goal, images[from], images[arc.to], arc.key), partners);
    }
    return answer;
  }

  const ManyProblem& problem_;
  Graphs& graphs_;
  Budget& budget_;
  const Work last_work_;

  Array<uint32_t> order_;  // the goals, from the smallest
  uint32_t reference_ = 0;
  size_t misses_ = 0;  // how many binding goals may lack the pattern
  Array<uint32_t> binding_;
  Array<uint8_t> is_settled_;  // of each goal: it is binding, or is or was the reference
  Embeddings embeddings_;
  Array<std::pair<size_t, uint32_t>> lengths_;  // scratch for offer(): a prefix, and its goal

  Unleased<Extension> best_;
  uint32_t best_reference_ = 0;
  Value best_value_ = 0;
  Value bound_ = 0;
};

}  // namespace
}  // namespace generalize::cores

namespace generalize {

std::optional<ConnectedCore> find_connected_core(const ManyProblem& problem,
                                                 std::optional<Work> most_work, Budget& budget) {
  const Criteria& criteria = problem.criteria;
  if (!criteria.connected || !criteria.injective || criteria.min_vars ||
      !problem.forbidden.empty() || problem.forced[0].size() > 1 ||
      !budget.uses(Technique::kConnectedCore))
    return std::nullopt;
  cores::Graphs graphs(budget);
  bool is_read = false;
  within_limits(budget, [&] { is_read = graphs.read(problem, budget); });
  if (!is_read) return std::nullopt;
  std::optional<ConnectedCore> core = cores::CoreSearch(problem, graphs, most_work, budget).run();
  budget.count(Technique::kConnectedCore, core ? 1 : 0);
  return core;
}

}  // namespace generalize
