#include "algorithms/cutting/heuristics/draft.h"

#include "algorithms/problem/expansions.h"

namespace generalize::cutting {

Draft::Draft(const Problem& problem, Budget& budget)
    : problem_(problem),
      budget_(budget),
      lease_(budget),
      forbidden_(problem),
      variables_(problem.criteria.injective),
      cutter_(problem, variables_, budget),
      partners_{Unleased<uint32_t>(problem.left.size(), kNoLiteral),
                Unleased<uint32_t>(problem.right.size(), kNoLiteral)},
      paired_(problem.left.size()) {}

CutStyle Draft::usual_style() const {
  const bool by_size = problem_.criteria.measure == Measure::kSize;
  return {by_size ? CutStyle::kAlways : 0, by_size};
}

std::optional<Value> Draft::cut(Match match, const CutStyle& style) {
  if (forbidden_.contains(match)) return std::nullopt;
  const std::optional<Value> tau = cutter_.expand(problem_.literals(match), style);
  if (tau && problem_.criteria.measure == Measure::kSize) return 1;
  return tau;
}

bool Draft::add(Match match, const CutStyle& style) {
  const std::optional<Value> value = cut(match, style);
  if (!value) return false;
  paired_[match.left].variables = cutter_.used();
  link(match, *value);
  changes_.push_back({match, true, *value, saved_.size()});
  return true;
}

bool Draft::add(Match match) {
  const CutStyle style = usual_style();
  return add(match, style) || (style.shallowness == 0 && add(match, {CutStyle::kAlways, true}));
}

std::optional<Optimum> Draft::try_out(Match match, const CutStyle& style) {
  const size_t before = variables_.size();
  const std::optional<Value> value = cut(match, style);
  if (!value) return std::nullopt;
  const Optimum gain{*value, variables_.size() - before};
  cutter_.undo();
  return gain;
}

void Draft::remove(uint32_t left) {
  const Paired& paired = paired_[left];
  changes_.push_back({{left, partners_[0][left]}, false, paired.value, saved_.size()});
  saved_.append(paired.variables.begin(), paired.variables.end());
  unlink(left);
}

void Draft::link(Match match, Value value) {
  partners_[0][match.left] = match.right;
  partners_[1][match.right] = match.left;
  paired_[match.left].value = value;
  value_ = checked(add_values(value_, value));
  uses_ += paired_[match.left].variables.size();
  // Literals that share a large term each list its variables, which can be quadratic.
  constexpr size_t kUsesPerGrant = 1024;
  lease_.resize(bytes_for(uses_ / kUsesPerGrant, kUsesPerGrant * sizeof(TermPair)));
}

void Draft::unlink(uint32_t left) {
  Paired& paired = paired_[left];
  for (const TermPair pair : paired.variables) {
    budget_.poll();
    variables_.remove(pair);
  }
  uses_ -= paired.variables.size();
  paired.variables.clear();
  value_ -= paired.value;
  partners_[1][std::exchange(partners_[0][left], kNoLiteral)] = kNoLiteral;
}

void Draft::commit() {
  changes_.clear();
  saved_.clear();
  // Without this, a long search would come to keep an entry for every pair of terms.
  if (variables_.footprint() < 4 * (uses_ + paired_.size()) + 4096) return;
  variables_.clear();
  for (const Paired& paired : paired_) {
    budget_.poll(16 * paired.variables.size());
    for (const TermPair pair : paired.variables) variables_.add(pair);
  }
}

void Draft::revert() {
  for (; !changes_.empty(); changes_.pop_back()) {
    const Change& change = changes_.back();
    if (change.added) {
      unlink(change.match.left);
      continue;
    }
    Array<TermPair>& restored = paired_[change.match.left].variables;
    restored.assign(saved_.begin() + static_cast<ptrdiff_t>(change.first_saved), saved_.end());
    saved_.resize(change.first_saved);
    budget_.poll(16 * restored.size());
    for (const TermPair pair : restored) variables_.add(pair);
    link(change.match, change.value);
  }
  commit();
}

void Draft::clear() {
  for (uint32_t left = 0; left < paired_.size(); ++left) {
    if (!is_single(0, left)) unlink(left);
  }
  commit();
}

// An answer does not say which pair uses which variable. So its variables are held in the set while
// each pair is cut again, with no new variable allowed.
bool Draft::load(const Answer& answer) {
  clear();
  budget_.poll(16 * answer.variables.size());
  for (const TermPair pair : answer.variables) variables_.add(pair);
  const bool by_tau = problem_.criteria.measure == Measure::kTau;
  Solution expanded{answer.pairing, {}};
  expand_within(problem_, answer.variables, expanded, budget_);
  ChosenForms forms(problem_.store);
  forms.add(expanded.expansions, budget_);
  const CutStyle deep{0, false, 0, false, &forms};
  const CutStyle shallow{0, true, 0, true, &forms};
  bool is_whole = true;
  for (const Match match : answer.pairing) {
    is_whole &= (by_tau && add(match, deep)) || add(match, shallow);
  }
  for (const TermPair pair : answer.variables) variables_.remove(pair);
  commit();
  return is_whole;
}

Answer Draft::answer() const {
  Answer answer{{}, {}, value_};
  FlatMap<bool> listed;
  for (uint32_t left = 0; left < paired_.size(); ++left) {
    if (is_single(0, left)) continue;
    answer.pairing.push_back({left, partners_[0][left]});
    for (const TermPair pair : paired_[left].variables) {
      budget_.poll();
      if (listed.insert(pair.key(), true).second) {
        answer.variables.push_back(pair);
      }
    }
  }
  return answer;
}

}  // namespace generalize::cutting
