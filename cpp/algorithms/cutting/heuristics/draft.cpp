#include "algorithms/cutting/heuristics/draft.h"

namespace generalize::cutting {
namespace {

constexpr size_t kBytesPerUse = 2 * sizeof(TermPair);

}  // namespace

Draft::Draft(const Problem& problem, Budget& budget)
    : problem_(problem),
      budget_(budget),
      lease_(budget),
      forbidden_(problem),
      variables_(problem.criteria.injective),
      cutter_(problem, variables_, budget),
      partners_{std::vector<uint32_t>(problem.left.size(), kNoLiteral),
                std::vector<uint32_t>(problem.right.size(), kNoLiteral)},
      held_(problem.left.size()) {}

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
  held_[match.left].variables = cutter_.used();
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
  const Held& held = held_[left];
  changes_.push_back({{left, partners_[0][left]}, false, held.value, saved_.size()});
  saved_.insert(saved_.end(), held.variables.begin(), held.variables.end());
  unlink(left);
}

void Draft::link(Match match, Value value) {
  partners_[0][match.left] = match.right;
  partners_[1][match.right] = match.left;
  held_[match.left].value = value;
  value_ = checked(add_values(value_, value));
  uses_ += held_[match.left].variables.size();
  // Literals that share a large term each list its variables, which can be quadratic.
  constexpr size_t kUsesPerGrant = 1024;
  lease_.resize(bytes_for(uses_ / kUsesPerGrant, kUsesPerGrant * kBytesPerUse));
}

void Draft::unlink(uint32_t left) {
  Held& held = held_[left];
  for (const TermPair pair : held.variables) {
    budget_.poll();
    variables_.remove(pair);
  }
  uses_ -= held.variables.size();
  held.variables.clear();
  value_ -= held.value;
  partners_[1][std::exchange(partners_[0][left], kNoLiteral)] = kNoLiteral;
}

void Draft::commit() {
  changes_.clear();
  saved_.clear();
  // Without this, a long search would come to keep an entry for every pair of terms.
  if (variables_.footprint() < 4 * (uses_ + held_.size()) + 4096) return;
  variables_.clear();
  for (const Held& held : held_) {
    budget_.poll(16 * held.variables.size());
    for (const TermPair pair : held.variables) variables_.add(pair);
  }
}

void Draft::revert() {
  for (; !changes_.empty(); changes_.pop_back()) {
    const Change& change = changes_.back();
    if (change.added) {
      unlink(change.match.left);
      continue;
    }
    std::vector<TermPair>& restored = held_[change.match.left].variables;
    restored.assign(saved_.begin() + static_cast<ptrdiff_t>(change.first_saved), saved_.end());
    saved_.resize(change.first_saved);
    budget_.poll(16 * restored.size());
    for (const TermPair pair : restored) variables_.add(pair);
    link(change.match, change.value);
  }
  commit();
}

void Draft::clear() {
  for (uint32_t left = 0; left < held_.size(); ++left) {
    if (!is_single(0, left)) unlink(left);
  }
  commit();
}

void Draft::load(const Answer& answer) {
  clear();
  budget_.poll(16 * answer.variables.size());
  for (const TermPair pair : answer.variables) variables_.add(pair);
  const bool by_tau = problem_.criteria.measure == Measure::kTau;
  for (const Match match : answer.pairing) {
    if (!by_tau || !add(match, {0, false, 0})) add(match, {0, true, 0, true});
  }
  for (const TermPair pair : answer.variables) variables_.remove(pair);
  commit();
}

Answer Draft::answer() const {
  Answer answer{{}, {}, value_};
  FlatMap<bool> listed;
  for (uint32_t left = 0; left < held_.size(); ++left) {
    if (is_single(0, left)) continue;
    answer.pairing.push_back({left, partners_[0][left]});
    for (const TermPair pair : held_[left].variables) {
      budget_.poll();
      if (listed.insert(pair_key(pair.left, pair.right), true).second) {
        answer.variables.push_back(pair);
      }
    }
  }
  return answer;
}

}  // namespace generalize::cutting
