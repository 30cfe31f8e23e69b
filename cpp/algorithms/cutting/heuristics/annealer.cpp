// Simulated annealing, with moves that ruin and recreate: one pair is put in by force, the pairs in
// its way go, and the literals around the gap are paired again greedily. A move that loses is kept
// with odds that fall as the run goes on.
#include "algorithms/cutting/heuristics/annealer.h"

#include <algorithm>

#include "base/techniques.h"
#include "solvers/annealing.h"

namespace generalize::cutting {
namespace {

// Looking further makes a move better, and leaves time for fewer.
constexpr size_t kMostPartners = 16;
constexpr size_t kMostNeighbours = 12;
constexpr int kDraws = 3;
constexpr uint32_t kMostArgumentsCompared = 8;
// A move costs this much besides the sites that it visits.
constexpr Work kWorkPerMove = 128;
// One in so many losses of a point is kept at the start of a long run, and one in kColdOdds times
// as many at its end.
constexpr double kWarmOdds = 4;
constexpr double kColdOdds = 24;
// A run that is short for its goals has no time to repair what heat would destroy, so it starts
// colder. Its odds rise by this number times the literals, divided by its work for each literal.
constexpr double kWorkToReheat = 10000;
// A move that looks hopeless is still tried now and then, as if at this temperature.
constexpr double kGambleTemperature = 0.4;

}  // namespace

Annealer::Annealer(const Problem& problem, const Array<Block>& blocks, const SubtermIndexes& goals,
                   Budget& budget)
    : problem_(problem),
      blocks_(blocks),
      goals_(goals),
      budget_(budget),
      draft_(problem, budget),
      no_variables_(true),
      lone_cutter_(problem, no_variables_, budget) {
  for (const Block& block : blocks) {
    movable_.append(block.left.begin(), block.left.end());
  }
}

bool Annealer::run(const Aim& aim, Incumbent<Answer>& best, Work work) {
  if (movable_.empty() || best.value() == kNoScore || budget_.stopped()) return false;
  if (!draft_.load(best.copy_of_answer())) return false;
  const auto is_record = [&](Optimum score) { return aim.score(score) > best.value(); };
  const auto save = [&] {
    const bool gained = best.offer(aim.score(draft_.score()), draft_.answer());
    budget_.count_gains(Technique::kCutAnnealer, gained ? 1 : 0);
  };
  const Work start = budget_.work();
  const auto literals = static_cast<double>(movable_.size());
  const double odds =
      kWarmOdds + kWorkToReheat * literals / (static_cast<double>(work) / literals + 1);
  const Cooling cooling{1 / std::log(odds), 1 / std::log(kColdOdds * odds)};
  while (budget_.work() - start < work && aim.score(draft_.score()) < aim.ceiling &&
         budget_.step(kWorkPerMove)) {
    const double temperature = cooling.at(budget_.work() - start, work);
    const Optimum before = draft_.score();
    if (!move() || !accepts(before, temperature)) {
      draft_.revert();
    } else if (is_record(before) && aim.score(draft_.score()) < aim.score(before)) {
      // A record is copied only when the walk is about to leave it.
      draft_.revert();
      save();
    } else {
      draft_.commit();
    }
  }
  if (is_record(draft_.score())) save();
  return true;
}

// Value comes first, and variables count only at equal value. Without injectivity the value is
// optimal already, and must not fall.
bool Annealer::accepts(Optimum before, double temperature) {
  const Optimum after = draft_.score();
  int64_t loss = before.value - after.value;
  if (loss > 0 && !problem_.criteria.injective) return false;
  if (loss == 0 && problem_.criteria.min_vars) {
    loss = static_cast<int64_t>(after.variables) - static_cast<int64_t>(before.variables);
  }
  return loss <= 0 || static_cast<double>(loss) <= tolerated_loss(temperature, random_);
}

// Forces a random match into the draft, and repairs around it. Gives false if the move was given
// up, and the caller must then revert the draft.
bool Annealer::move() {
  const uint32_t left = any_of(movable_);
  const bool by_shape = problem_.criteria.measure == Measure::kTau && random_.below(2) == 0;
  const Match match{left, by_shape ? draw_partner({0, left}) : suggest_partner({0, left})};
  waiting_.clear();
  touched_.clear();
  evicted_forced_.clear();
  CutStyle style = random_style();
  rivals_.clear();
  note_rival(0, left);
  note_rival(1, match.right);
  if (problem_.criteria.injective) {
    const std::optional<Value> tau = lone_cutter_.expand(problem_.literals(match), style);
    if (!tau) return false;
    for (const TermPair variable : lone_cutter_.used()) note_rivals(variable);
    lone_cutter_.undo();
    if (!is_promising(*tau)) return false;
  }
  for (const uint32_t rival : rivals_) evict(rival);
  if (!draft_.add(match, style)) return false;
  for (const Match forced : evicted_forced_) {
    if (!draft_.add(forced)) return false;
  }

  if (problem_.criteria.injective) {
    for (const TermPair variable : draft_.variables_of(left)) wake_singles(variable);
    for (const TermPair variable : touched_) wake_singles(variable);
  }
  const auto key = [](Literal literal) { return 2 * uint64_t{literal.index} + literal.side; };
  std::sort(waiting_.begin(), waiting_.end(), [&](auto a, auto b) { return key(a) < key(b); });
  waiting_.erase(std::unique(waiting_.begin(), waiting_.end(),
                             [&](auto a, auto b) { return key(a) == key(b); }),
                 waiting_.end());
  for (; !waiting_.empty() && !budget_.stopped(); waiting_.pop_back()) {
    std::swap(waiting_[random_.below(waiting_.size())], waiting_.back());
    place(waiting_.back());
  }
  return true;
}

void Annealer::evict(uint32_t left) {
  const uint32_t right = draft_.partner(0, left);
  const Array<TermPair>& variables = draft_.variables_of(left);
  touched_.append(variables.begin(), variables.end());
  draft_.remove(left);
  if (goals_[0].block(left) == SubtermIndex::kNoBlock) {
    evicted_forced_.push_back({left, right});
  } else {
    waiting_.push_back({0, left});
    waiting_.push_back({1, right});
  }
}

// Most moves lose too much for the refill to make up, and are not worth making.
bool Annealer::is_promising(Value tau) {
  Value loss = problem_.criteria.measure == Measure::kSize ? -1 : -tau;
  for (const uint32_t rival : rivals_) loss += draft_.value_of(rival);
  return loss <= 1 || static_cast<double>(loss - 1) <= tolerated_loss(kGambleTemperature, random_);
}

void Annealer::note_rival(size_t side, uint32_t literal) {
  if (draft_.is_single(side, literal)) return;
  const uint32_t left = side == 0 ? literal : draft_.partner(1, literal);
  budget_.poll(rivals_.size());
  if (std::find(rivals_.begin(), rivals_.end(), left) == rivals_.end()) rivals_.push_back(left);
}

// Notes the pairs that have a variable which clashes with this one.
void Annealer::note_rivals(TermPair variable) {
  const auto is_rival = [&](TermPair other) {
    return (other.left == variable.left) != (other.right == variable.right);
  };
  for (size_t side = 0; side < 2; ++side) {
    for (const uint32_t literal : goals_[side].literals_with(image(variable, side))) {
      budget_.poll(8);
      if (draft_.is_single(side, literal)) continue;
      const uint32_t left = side == 0 ? literal : draft_.partner(1, literal);
      const Array<TermPair>& used = draft_.variables_of(left);
      budget_.poll(4 + used.size());
      if (std::any_of(used.begin(), used.end(), is_rival)) note_rival(0, left);
    }
  }
}

// Puts unpaired literals that hold a term of the variable on the waiting list, since they may fit
// now.
void Annealer::wake_singles(TermPair variable) {
  budget_.poll(64);
  for (size_t side = 0; side < 2; ++side) {
    const Span<uint32_t> holders = goals_[side].literals_with(image(variable, side));
    for (size_t k = 0; k < std::min(holders.size(), kMostNeighbours); ++k) {
      const uint32_t literal = holders.size() > kMostNeighbours ? any_of(holders) : holders[k];
      if (draft_.is_single(side, literal) &&
          goals_[side].block(literal) != SubtermIndex::kNoBlock) {
        waiting_.push_back({side, literal});
      }
    }
  }
}

// Pairs the literal with the best of some unpaired partners, if any fits.
void Annealer::place(Literal literal) {
  if (!draft_.is_single(literal.side, literal.index)) return;
  const size_t other = 1 - literal.side;
  const auto& partners = members(blocks_[goals_[literal.side].block(literal.index)], other);
  const CutStyle style = random_style();
  const bool tries_all = partners.size() <= 2 * kMostPartners;
  const size_t offset = random_.below(partners.size());
  std::optional<Optimum> best;
  Match best_match{};
  for (size_t k = 0; k < (tries_all ? partners.size() : kMostPartners); ++k) {
    const size_t at = offset + k - (offset + k < partners.size() ? 0 : partners.size());
    const uint32_t partner = tries_all ? partners[at] : suggest_partner(literal);
    if (!draft_.is_single(other, partner)) continue;
    const Match match = match_from(literal.side, literal.index, partner);
    const std::optional<Optimum> gain = draft_.try_out(match, style);
    if (!gain || (best && !is_better_gain(*gain, *best))) continue;
    best = gain;
    best_match = match;
  }
  if (best) draft_.add(best_match, style);
}

// Looks for a partner with which the literal would share a variable of the draft. If it finds none,
// it draws one at random.
uint32_t Annealer::suggest_partner(Literal literal) {
  constexpr int kAttempts = 2;
  const SubtermIndex& own = goals_[literal.side];
  const SubtermIndex& other = goals_[1 - literal.side];
  const uint32_t block = own.block(literal.index);
  const Span<uint32_t> terms = own.terms_of(literal.index);
  for (int attempt = 0; attempt < kAttempts && !terms.empty(); ++attempt) {
    budget_.poll(8);
    const TermId term = own.term(any_of(terms));
    const uint32_t neighbour = any_of(own.literals_with(term));
    if (neighbour == literal.index || draft_.is_single(literal.side, neighbour)) continue;
    const auto& used =
        draft_.variables_of(literal.side == 0 ? neighbour : draft_.partner(1, neighbour));
    budget_.poll(16 + used.size());
    const auto shared = std::find_if(used.begin(), used.end(), [&](TermPair variable) {
      return image(variable, literal.side) == term;
    });
    if (shared == used.end()) continue;
    const Span<uint32_t> partners = other.literals_with(image(*shared, 1 - literal.side));
    for (size_t k = 0; k < std::min(partners.size(), size_t{3}); ++k) {
      const uint32_t partner = any_of(partners);
      if (other.block(partner) == block && partner != draft_.partner(literal.side, literal.index)) {
        return partner;
      }
    }
  }
  return draw_partner(literal);
}

// Draws a literal of the same block. For τ it draws a few, and takes the one whose arguments look
// most alike.
uint32_t Annealer::draw_partner(Literal literal) {
  const TermStore& store = problem_.store;
  const auto& partners =
      members(blocks_[goals_[literal.side].block(literal.index)], 1 - literal.side);
  const bool by_shape = problem_.criteria.measure == Measure::kTau &&
                        problem_.criteria.relation == Relation::kSubstitution;
  uint32_t best = any_of(partners);
  Value most = -1;
  for (int draw = 0; by_shape && draw < kDraws; ++draw) {
    const uint32_t partner = any_of(partners);
    const TermPair pair = problem_.literals(match_from(literal.side, literal.index, partner));
    Value alike = 0;
    for (uint32_t i = 0; i < std::min(store.arity(pair.left), kMostArgumentsCompared); ++i) {
      alike += store.same_functor(store.arg(pair.left, i), store.arg(pair.right, i)) ? 1 : 0;
    }
    if (alike > most) best = partner;
    most = std::max(most, alike);
  }
  return best;
}

CutStyle Annealer::random_style() {
  CutStyle style = draft_.usual_style();
  if (random_.below(4) == 0) style.shallowness = CutStyle::kAlways / 2;
  return style;
}

}  // namespace generalize::cutting
