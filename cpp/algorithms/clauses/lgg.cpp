// The lgg of two clauses is their product: the literals of one kind are anti-unified two by two,
// with one variable for each pair of terms. Two substitutions into the clauses make one into the
// product, so it is least. Equivalent clauses have equivalent lggs, so the inputs are reduced
// first.
//
// Under laws, two literals have several generalizations, and the product holds them all. Two heads
// may have several too, but a clause has one head. So there is a product for each, and every common
// generalization subsumes one of them.
#include "algorithms/clauses/lgg.h"

#include <algorithm>
#include <map>

#include "algorithms/clauses/law_encoding.h"
#include "algorithms/clauses/modulo/form_unifier.h"
#include "algorithms/many_goals/answers/lineage.h"
#include "base/containers/polled.h"
#include "base/techniques.h"
#include "terms/excerpt.h"

namespace generalize {
namespace {

// A product of this many literals and new terms is built whatever the limits, in some milliseconds.
// So a limit that only stops reduction still gives an equivalent clause.
constexpr size_t kAlwaysBuilt = size_t{1} << 16;
// The passes that follow a product can't be cut short, and take this many times as long as it did.
constexpr double kAftermath = 3;
// No more than a literal of a product comes to take. It refuses a hopeless one before it is begun.
constexpr size_t kLeastBytesPerLiteral = 160;

// A clause, with the two literals that each of its body literals came from.
struct Selection {
  Clause clause;
  Pairing sources;
};

class LggBuilder {
 public:
  LggBuilder(TermStore& store, const LggParams& params, Budget& budget)
      : store_(store), params_(params), budget_(budget) {}

  Generalization run(const Array<Clause>& clauses) {
    Unleased<Selection> inputs;
    for (const Clause& clause : clauses) {
      inputs.push_back({clause, {}});
      for (uint32_t i = 0; i < clause.body.size(); ++i) inputs.back().sources.push_back({0, i + 1});
      shrink(inputs.back(), Origin::kWritten);
    }
    if (store_.laws() != nullptr && inputs.size() > 1) return run_under_laws(clauses, inputs);
    Lineage lineage(budget_);
    Selection current = inputs[0];
    if (inputs.size() == 1) rename(current.clause);
    lineage.add(with_heads(current.sources));
    bool checked_all = bool(params_.each_pair);
    for (size_t next = 1; next < inputs.size(); ++next) {
      if (!checked_all) {
        // Once nothing is reduced any more, the size of the last product is known too.
        checked_all = !params_.reduced || budget_.stopped();
        require_room(current.clause, &inputs[next], checked_all ? inputs.size() - next : 1);
      }
      Selection made = product(current.clause, inputs[next]);
      if (params_.reduced && !params_.each_pair && budget_.uses(Technique::kBackgroundDrop))
        drop_background(made, current.clause, inputs[next].clause);
      current = std::move(made);
      shrink(current, params_.each_pair ? Origin::kWritten : Origin::kProduct);
      lineage.add(with_heads(current.sources));
    }
    Generalization result;
    result.literals = with_head(current.clause);
    result.partners = lineage.partners();
    result.status = status_;
    return result;
  }

 private:
  using Groups = std::map<uint32_t, Unleased<uint32_t>>;

  static Pairing with_heads(Pairing sources) {
    sources.insert(sources.begin(), {0, 0});
    return sources;
  }

  Groups by_kind(const Goal& body) const {
    Groups groups;
    for (uint32_t i = 0; i < body.size(); ++i) {
      budget_.poll(64);
      groups[params_.kind_of(body[i])].push_back(i);
    }
    return groups;
  }

  void require_room(const Clause& first, const Selection* others, size_t count) {
    std::map<uint32_t, size_t> bytes;  // by kind
    for (const auto& [kind, members] : by_kind(first.body)) {
      const size_t arguments = store_.arity(first.body[members[0]]) * sizeof(TermId);
      bytes[kind] = bytes_for(members.size(), kLeastBytesPerLiteral + arguments);
    }
    for (const Selection* other = others; other != others + count; ++other) {
      std::map<uint32_t, size_t> shared;
      for (const auto& [kind, members] : by_kind(other->clause.body)) {
        if (bytes.count(kind) != 0) shared[kind] = bytes_for(bytes[kind], members.size());
      }
      bytes = std::move(shared);
    }
    size_t total = 0;
    for (const auto& [kind, size] : bytes) total = std::min(total + size, kHopelessSize);
    const Lease room(budget_, total);
  }

  void each_pair_of_a_kind(const Clause& left, const Clause& right, const AddPair& add) {
    Groups groups = by_kind(right.body);
    for (uint32_t i = 0; i < left.body.size(); ++i) {
      budget_.poll(64);
      for (const uint32_t j : groups[params_.kind_of(left.body[i])]) add({i, j});
    }
  }

  // How things stood when a product was begun.
  struct Start {
    uint32_t terms;
    double seconds;
  };

  Start start_product() const {
    return {store_.size(), budget_.has_limit() ? budget_.seconds_used() : 0};
  }

  // For one more literal of a product.
  void require_time(Start start, size_t literals) {
    if (literals + (store_.size() - start.terms) <= kAlwaysBuilt) return;
    budget_.step_or_throw();
    if (budget_.has_limit() &&
        !budget_.has_time_for(kAftermath * (budget_.seconds_used() - start.seconds))) {
      throw LimitReached{Stop::kTime};
    }
  }

  Selection product(const Clause& left, const Selection& right) {
    const Start start = start_product();
    AntiUnifier unifier(store_, false, budget_);
    Selection made{{unifier.literal({left.head, right.clause.head}), Array<TermId>(budget_)},
                   Array<Match>(budget_)};
    const auto add = [&](Match pair) {
      require_time(start, made.sources.size());
      const TermId literal = unifier.literal({left.body[pair.left], right.clause.body[pair.right]});
      made.clause.body.push_back(literal);
      made.sources.push_back({pair.left + 1, right.sources[pair.right].right});
    };
    if (params_.each_pair) {
      params_.each_pair(left, right.clause, std::cref(add));
    } else {
      each_pair_of_a_kind(left, right.clause, std::cref(add));
    }
    made.clause.body = std::move(made.clause.body).release();
    made.sources = std::move(made.sources).release();
    return made;
  }

  Generalization run_under_laws(const Array<Clause>& clauses, const Array<Selection>& inputs) {
    FormUnifier unifier(store_, bool(params_.each_pair), budget_);
    Unleased<Clause> lowest{inputs[0].clause};
    for (size_t next = 1; next < inputs.size(); ++next) {
      for (const Clause& left : std::exchange(lowest, {})) {
        if (!params_.each_pair) {
          require_room(left, &inputs[next], 1);
          add_products(unifier, left, inputs[next].clause, lowest);
          continue;
        }
        const Clause spelled{left.head, params_.spellings(left.body, false)};
        const Clause& right = inputs[next].clause;
        const Goal body = params_.spellings(right.body, false);
        for (const TermId head : params_.spellings({right.head}, true))
          add_products(unifier, spelled, {head, body}, lowest);
      }
    }
    Generalization result;
    result.literals = with_head(lowest[0]);
    result.status = status_;
    trace_images(unifier, clauses, result);
    return result;
  }

  // One for each generalization of the heads.
  void add_products(FormUnifier& unifier, const Clause& left, const Clause& right,
                    Array<Clause>& lowest) {
    const Goal heads = unifier.generalizations({left.head, right.head});
    const Start start = start_product();
    Selection whole{{kNoTerm, Array<TermId>(budget_)}, Array<Match>(budget_)};
    FlatMap<bool> seen(budget_);
    const auto add = [&](Match pair) {
      require_time(start, whole.sources.size());
      for (const TermId literal :
           unifier.generalizations({left.body[pair.left], right.body[pair.right]})) {
        if (!seen.insert(unifier.normalizer().term(literal), true).second) continue;
        whole.clause.body.push_back(literal);
        whole.sources.push_back({pair.left + 1, pair.right + 1});
      }
    };
    if (params_.each_pair) {
      params_.each_pair(left, right, std::cref(add));
    } else {
      each_pair_of_a_kind(left, right, std::cref(add));
    }
    for (const TermId head : heads) {
      Selection made = whole;
      made.clause.head = head;
      if (params_.reduced && !params_.each_pair) drop_background(made, left, right);
      shrink(made, params_.each_pair ? Origin::kWritten : Origin::kProduct);
      keep_lowest(std::move(made.clause), lowest);
    }
  }

  // Keeps the clauses that subsume no other, and of equivalent ones the first.
  void keep_lowest(Clause clause, Array<Clause>& lowest) {
    const auto is_below = [&](const Clause& other) {
      return subsumes_modulo(store_, clause, other, budget_);
    };
    const auto is_above = [&](const Clause& other) {
      return subsumes_modulo(store_, other, clause, budget_);
    };
    if (std::any_of(lowest.begin(), lowest.end(), is_below)) return;
    lowest.erase(std::remove_if(lowest.begin(), lowest.end(), is_above), lowest.end());
    lowest.push_back(std::move(clause));
  }

  // A variable stands for a term of the last clause, and for one of the lgg of those before it.
  void trace_images(FormUnifier& unifier, const Array<Clause>& clauses, Generalization& result) {
    result.variables = variables_of(store_, result.literals, budget_);
    const Lease lease(budget_, bytes_for(result.variables.size(), clauses.size() * sizeof(TermId)));
    result.images.assign(clauses.size(), {});
    result.images[0] = result.variables;
    for (size_t last = clauses.size() - 1; last > 0; --last) {
      std::array<Goal, 2> sides = unifier.instances(result.images[0]);
      result.images[0] = std::move(sides[0]);
      result.images[last] = std::move(sides[1]);
    }
    for (size_t i = 0; i < clauses.size(); ++i) {
      for (TermId& image : result.images[i]) image = unifier.normalizer().term(image);
      unifier.normalizer().find_spellings(result.images[i], with_head(clauses[i]));
    }
  }

  // Ground literals that both clauses have are in their product too. So a part of it that stems
  // from those alone, and is not linked to the head, maps onto them. That is most of an rlgg.
  void drop_background(Selection& made, const Clause& left, const Clause& right) {
    Numbering ground(budget_);
    for (const TermId literal : right.body) {
      budget_.poll();
      if (store_.is_ground(literal)) ground(literal);
    }
    const auto is_common = [&](TermId literal) { return ground.find(literal) != nullptr; };
    if (std::none_of(left.body.begin(), left.body.end(), is_common)) return;
    Goal& body = made.clause.body;
    const Excerpt excerpt(store_, with_head(made.clause), budget_);
    LinkWalk walk(excerpt.store, budget_);
    walk.spread(excerpt.terms[0]);
    for (size_t i = 0; i < body.size(); ++i) {
      budget_.poll();
      if (!is_common(left.body[made.sources[i].left - 1])) walk.spread(excerpt.terms[i + 1]);
    }
    size_t kept = 0;
    for (size_t i = 0; i < body.size(); ++i) {
      if (!store_.is_ground(body[i]) && !walk.has_reached(excerpt.terms[i + 1])) continue;
      body[kept] = body[i];
      made.sources[kept++] = made.sources[i];
    }
    budget_.count(Technique::kBackgroundDrop, body.size() - kept);
    body.resize(kept);
    made.sources.resize(kept);
  }

  void rename(Clause& clause) {
    AntiUnifier unifier(store_, false, budget_);
    clause.head = unifier.literal({clause.head, clause.head});
    for (TermId& literal : clause.body) literal = unifier.literal({literal, literal});
  }

  void shrink(Selection& selection, Origin origin) {
    if (!params_.reduced) return;
    const Reduction reduction = find_reduction_modulo(store_, selection.clause, budget_);
    status_ = reduction.status;
    Selection kept{{selection.clause.head, {}}, {}};
    for (const uint32_t position : run_order(store_, selection.clause, reduction.stand_ins,
                                             params_.needs_inputs, origin, budget_)) {
      kept.clause.body.push_back(selection.clause.body[position]);
      kept.sources.push_back(selection.sources[position]);
    }
    selection = std::move(kept);
  }

  TermStore& store_;
  const LggParams& params_;
  Budget& budget_;
  Status status_ = Status::kOptimal;  // of the last reduction
};

}  // namespace

std::optional<Generalization> lgg(TermStore& store, const Array<Clause>& clauses,
                                  const LggParams& params, Budget& budget) {
  for (const Clause& clause : clauses) {
    if (params.kind_of(clause.head) != params.kind_of(clauses[0].head)) return std::nullopt;
  }
  return LggBuilder(store, params, budget).run(clauses);
}

}  // namespace generalize
