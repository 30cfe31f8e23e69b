// The definition asks, for each literal, whether the clause so far still covers the example with
// it. Three things spare most of those proofs, and shorten the rest:
//  - A solution of the clause so far is kept as a witness. A literal that extends it stays.
//  - A variable is settled if all solutions give it one value. A literal that fails on settled
//    values alone goes.
//  - Otherwise, only the literals that unsettled variables link to it are proved again.
// A witness need not be a solution that Prolog reaches, so rules get its unsettled values only
// tentatively. A proof again keeps the written order, and makes no call that Prolog would not.
#include "algorithms/learning/armg.h"

#include <algorithm>

#include "algorithms/matching/body.h"
#include "algorithms/matching/prover.h"
#include "base/containers/union_find.h"
#include "base/techniques.h"

namespace generalize {
namespace {

// Above this, a literal that is refused an index on all it knows is better planned.
constexpr uint32_t kMostRowsUnindexed = 64;

class Armg {
 public:
  Armg(const Hypothesis& clause, const TermId* example, World& world, const RunInHost& run_in_host)
      : clause_(clause),
        example_(example),
        world_(world),
        run_in_host_(run_in_host),
        numbers_(world.budget),
        has_witness_(world.budget.uses(Technique::kArmgWitness)) {
    const auto list = [&](const Goal& terms) {
      for (const TermId term : variables_of(clause.store, terms, world.budget)) {
        const uint32_t number = numbers_(term);
        if (number == variables_.size()) variables_.push_back({term});
        variables_[number].last_use = uses_.size();
        uses_.add(number);
      }
      uses_.close();
    };
    for (const TermId literal : clause.body) list({literal});
    list(clause.head);
    parts_.resize(variables_.size());
    listed_.resize(variables_.size());
  }

  std::optional<Goal> run(InputCheck* inputs, const Forgive& forgive) {
    if (!match_head()) return std::nullopt;
    for (uint32_t i = 0; i < clause_.body.size(); ++i) {
      world_.budget.step_or_throw();
      const auto is_lost = [&](uint32_t number) {
        return variables_[number].was_dropped && variables_[number].value == kNoTerm;
      };
      const bool stays = (inputs == nullptr || inputs->has_inputs(clause_.body[i])) &&
                         (std::any_of(uses_[i].begin(), uses_[i].end(), is_lost)
                              ? forgive([&] { return admit(i); })
                              : admit(i));
      if (stays) kept_.push_back(i);
      if (stays && inputs != nullptr) inputs->run(clause_.body[i]);
      for (const uint32_t number : uses_[i]) variables_[number].was_dropped |= !stays;
    }
    return linked_to_head();
  }

 private:
  struct Variable {
    TermId term;
    TermId value = kNoTerm;  // in the witness
    uint32_t last_use = 0;
    uint32_t part = kNowhere;  // if it is bound and not settled
    bool was_dropped = false;  // with some literal
  };
  // Literals that unsettled variables link, ascending, and those variables.
  struct Part {
    Unleased<uint32_t> literals;
    Unleased<uint32_t> variables;
  };
  struct Proof {
    Outcome outcome;
    bool is_only = false;
  };

  uint32_t head() const { return static_cast<uint32_t>(clause_.body.size()); }
  bool is_settled(const Variable& variable) const {
    return variable.value != kNoTerm && variable.part == kNowhere;
  }

  bool match_head() {
    terms_ = clause_.head;
    values_.assign(example_, example_ + terms_.size());
    sought_.assign(uses_[head()].begin(), uses_[head()].end());
    return prove({}, false, false).outcome == Outcome::kYes;
  }

  // Takes terms_ to have values_. With kYes, the variables sought_ get their values, if any.
  Proof prove(const Goal& body, bool counts, bool is_tentative) {
    wanted_.clear();
    for (const uint32_t number : sought_) wanted_.push_back(variables_[number].term);
    const std::optional<Query> query = read_body(clause_.store, terms_, body, wanted_, world_);
    if (!query) return {Outcome::kAskHost};
    Prover prover(*query, {}, world_, is_tentative);
    prover.start(values_.data());
    const Outcome outcome = prover.prove();
    // The witness is then not extended, which leaves it to the proof again.
    if (outcome == Outcome::kAskHost && is_tentative) return {Outcome::kNo};
    if (outcome != Outcome::kYes) return {outcome};
    // As after a negation, or an equation between unbound variables.
    if (std::count(query->wanted.begin(), query->wanted.end(), kNowhere) > 0)
      return {Outcome::kAskHost};
    for (size_t i = 0; i < sought_.size(); ++i)
      variables_[sought_[i]].value = prover.value(query->wanted[i]);
    return {outcome, counts && !prover.may_have_more()};
  }

  // Knows the literals' variables that are settled or, if `takes_witness`, bound at all.
  Proof prove_literals(Span<uint32_t> literals, uint32_t newest, bool takes_witness) {
    terms_.clear();
    values_.clear();
    sought_.clear();
    Goal body;
    bool is_tentative = false;
    ++round_;
    for (const uint32_t literal : literals) {
      body.push_back(clause_.body[literal]);
      for (const uint32_t number : uses_[literal]) {
        const Variable& variable = variables_[number];
        if (std::exchange(listed_[number], round_) == round_) continue;
        if (takes_witness ? variable.value != kNoTerm : is_settled(variable)) {
          terms_.push_back(variable.term);
          values_.push_back(variable.value);
          is_tentative |= !is_settled(variable);
        } else if (variable.last_use > newest) {
          sought_.push_back(number);
        }
      }
    }
    return prove(body, takes_witness, is_tentative);
  }

  // Extends the witness by a flat literal of the facts, which takes far less than planning a query.
  // Gives nullopt for any other literal.
  std::optional<Proof> probe(uint32_t literal) {
    const TermId term = clause_.body[literal];
    const Symbol symbol = clause_.store.symbol(term);
    const FactIndex& facts = world_.facts;
    if (!world_.terms.spellings().empty() || world_.host->builtin(symbol) != Builtin::kNone)
      return std::nullopt;
    const FactIndex::Predicate* predicate = facts.predicate(world_.host->translate(symbol));
    if (predicate == nullptr || !read_flat_arguments(literal)) return std::nullopt;
    places_.clear();
    uint64_t hash = 0;
    for (uint32_t i = 0; i < values_.size(); ++i) {
      if (values_[i] == kNoTerm) continue;
      places_.append({i, FactIndex::kEndOfPlace});
      hash = hash_in(hash, values_[i]);
    }
    FactIndex::Key* key = facts.key(*predicate, places_);
    if (key == nullptr && !places_.empty() && predicate->count > kMostRowsUnindexed)
      return std::nullopt;
    const auto fits = [](TermId known, TermId value) { return known == kNoTerm || known == value; };
    Proof proof{Outcome::kNo, true};
    for (const uint32_t row :
         key != nullptr ? facts.candidates(*key, hash, world_.budget) : facts.all(*predicate)) {
      world_.budget.poll(4);
      const TermId* args = facts.cells() + row + 1;
      if (!std::equal(values_.begin(), values_.end(), args, fits)) continue;
      if (proof.outcome == Outcome::kYes) return Proof{Outcome::kYes};
      proof.outcome = Outcome::kYes;
      for (uint32_t i = 0; i < values_.size(); ++i) {
        if (values_[i] != kNoTerm) continue;
        Variable& variable = variables_[numbers_(clause_.store.arg(term, i))];
        if (variable.last_use > literal) variable.value = args[i];
      }
    }
    return proof;
  }

  // Sets values_, with kNoTerm for a new variable, and sought_. False for a compound argument, or
  // a new variable that comes twice.
  bool read_flat_arguments(uint32_t literal) {
    const TermStore& store = clause_.store;
    values_.clear();
    sought_.clear();
    ++round_;
    for (uint32_t i = 0; i < store.arity(clause_.body[literal]); ++i) {
      const TermId arg = store.arg(clause_.body[literal], i);
      if (store.arity(arg) > 0) return false;
      if (!store.is_variable(arg)) {
        values_.push_back(
            world_.terms.make_as_written(world_.host->translate(store.symbol(arg)), nullptr, 0));
        continue;
      }
      const uint32_t number = numbers_(arg);
      values_.push_back(variables_[number].value);
      if (values_.back() != kNoTerm) continue;
      if (std::exchange(listed_[number], round_) == round_) return false;
      if (variables_[number].last_use > literal) sought_.push_back(number);
    }
    return true;
  }

  bool admit(uint32_t literal) {
    if (!has_witness_) return covers_with(literal);
    Unleased<uint32_t> linked;
    for (const uint32_t number : uses_[literal]) {
      if (variables_[number].part != kNowhere) linked.push_back(variables_[number].part);
    }
    std::sort(linked.begin(), linked.end());
    linked.erase(std::unique(linked.begin(), linked.end()), linked.end());

    const std::optional<Proof> probed =
        world_.budget.uses(Technique::kArmgProbe) ? probe(literal) : std::nullopt;
    if (probed) world_.budget.count(Technique::kArmgProbe, 1);
    Proof proof = probed ? *probed : prove_literals({&literal, 1}, literal, true);
    const bool proves_again = proof.outcome == Outcome::kNo && !linked.empty();
    world_.budget.count(Technique::kArmgWitness,
                        proves_again || proof.outcome == Outcome::kAskHost ? 0 : 1);
    if (proves_again) {
      Unleased<uint32_t> literals{literal};
      for (const uint32_t part : linked)
        literals.append(parts_[part].literals.begin(), parts_[part].literals.end());
      std::sort(literals.begin(), literals.end());
      proof = prove_literals(literals, literal, false);
    }
    if (proof.outcome == Outcome::kAskHost) {
      has_witness_ = !covers_with(literal);
      return !has_witness_;
    }
    if (proof.outcome == Outcome::kNo) return false;
    if (!linked.empty() || !proof.is_only) join(literal, linked);
    return true;
  }

  void join(uint32_t literal, const Array<uint32_t>& linked) {
    Part joined{{literal}, {}};
    for (const uint32_t number : sought_) {
      if (variables_[number].part == kNowhere) joined.variables.push_back(number);
    }
    if (linked.empty() && joined.variables.empty()) return;
    const auto is_smaller = [&](uint32_t a, uint32_t b) {
      return parts_[a].literals.size() < parts_[b].literals.size();
    };
    const uint32_t owner = linked.empty()
                               ? joined.variables[0]
                               : *std::max_element(linked.begin(), linked.end(), is_smaller);
    const auto absorb = [&](Part part) {
      Part& into = parts_[owner];
      into.literals.append(part.literals.begin(), part.literals.end());
      into.variables.append(part.variables.begin(), part.variables.end());
      for (const uint32_t number : part.variables) variables_[number].part = owner;
    };
    for (const uint32_t part : linked) {
      if (part != owner) absorb(std::move(parts_[part]));
    }
    absorb(std::move(joined));
  }

  // By the definition.
  bool covers_with(uint32_t literal) {
    Hypothesis longer{clause_.store, clause_.head, {}};
    for (const uint32_t i : kept_) longer.body.push_back(clause_.body[i]);
    longer.body.push_back(clause_.body[literal]);
    const auto only_example = [&](size_t) { return Span<TermId>(example_, longer.head.size()); };
    return !find_covered(longer, only_example, 1, world_, run_in_host_).empty();
  }

  Goal linked_to_head() {
    const auto anchor = static_cast<uint32_t>(variables_.size());
    UnionFind links(anchor + 1, world_.budget);
    for (const uint32_t number : uses_[head()]) links.unite(number, anchor);
    for (const uint32_t i : kept_) {
      for (const uint32_t number : uses_[i]) links.unite(number, uses_[i][0]);
    }
    Goal body;
    for (const uint32_t i : kept_) {
      if (!uses_[i].empty() && links.find(uses_[i][0]) == links.find(anchor))
        body.push_back(clause_.body[i]);
    }
    return body;
  }

  const Hypothesis& clause_;
  const TermId* example_;
  World& world_;
  const RunInHost& run_in_host_;

  Numbering numbers_;  // of the variables
  Unleased<Variable> variables_;
  Lists<uint32_t> uses_;  // the variables of each literal, and last of the head
  Unleased<Part> parts_;  // each at one of its variables
  Unleased<uint32_t> kept_;
  bool has_witness_;  // not once a solution may leave a variable unbound

  // Of the proof at hand.
  Goal terms_;
  Goal values_;
  Unleased<uint32_t> sought_;
  Goal wanted_;
  Unleased<uint32_t> listed_;
  FactIndex::Places places_;
  uint32_t round_ = 0;
};

}  // namespace

std::optional<Goal> armg(const Hypothesis& clause, const TermId* example, InputCheck* inputs,
                         World& world, const RunInHost& run_in_host, const Forgive& forgive) {
  return Armg(clause, example, world, run_in_host).run(inputs, forgive);
}

}  // namespace generalize
