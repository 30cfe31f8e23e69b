#include "algorithms/cutting/exact/variable_search.h"

#include <algorithm>

#include "base/polled.h"

namespace generalize::cutting {
namespace {

// Of price changes at a node. They go on only if the room has shrunk to kProgress times its size.
constexpr int kRounds = 6;
constexpr int kRoundsIfInjective = 48;
constexpr float kProgress = 0.7F;
constexpr int kRoundOffEvery = 16;
// A guess that a limit cuts short is still rounded, if that takes a millisecond or so.
constexpr size_t kMostOptionsPastLimit = 1 << 14;

size_t bytes_per_node(const PairTable& table) {
  return table.nodes.size() + table.candidates.size() + sizeof(float) * table.slot_count() +
         sizeof(uint32_t) * table.problem.left.size();
}

// The arrays of a Residual and a Relaxation, with room to grow.
size_t bytes_per_space(const PairTable& table) {
  return 80 * (table.nodes.size() + table.candidates.size()) + 48 * table.entries.size() +
         48 * size_t{table.slot_count()};
}

Value count_required(const PairTable& table) {
  return std::count(table.required[0].begin(), table.required[0].end(), true) +
         std::count(table.required[1].begin(), table.required[1].end(), true);
}

}  // namespace

VariableSpace::VariableSpace(const PairTable& table, const Aim& aim, Value relaxed_value,
                             Incumbent<Answer>& best, Budget& budget)
    : table_(table),
      aim_(aim),
      best_(best),
      budget_(budget),
      lease_(budget, bytes_per_space(table)),
      held_value_(table.problem.criteria.injective ? aim.held_value.value_or(0)
                                                   : count_required(table)),
      residual_(table, aim.held_value.has_value(), budget),
      relaxation_(table, residual_, aim.held_value.has_value(),
                  table.problem.criteria.injective ? relaxed_value : held_value_, budget),
      variables_(table.problem.criteria.injective) {}

VariableSpace::Node VariableSpace::root(const PairTable& table, Value bound, Budget& budget) {
  Node node;
  node.lease = std::make_unique<Lease>(budget, bytes_per_node(table));
  node.decisions = Decisions::none(table);
  node.bound = bound;
  return node;
}

void VariableSpace::stay_near(Node& root, const PairTable& table, const Pairing& pairing,
                              uint64_t drops) {
  std::vector<uint32_t> partner(table.problem.left.size(), PairTable::kNone);
  for (const Match match : pairing) partner[match.left] = match.right;
  for (uint32_t index = 0; index < table.candidates.size(); ++index) {
    const Match match = table.candidates[index].match;
    if (partner[match.left] == match.right) root.held.push_back(index);
  }
  root.drops = drops;
}

void VariableSpace::copy(const Node& from, Node& to) {
  if (!to.lease) to.lease = std::make_unique<Lease>(budget_, bytes_per_node(table_));
  budget_.poll(bytes_per_node(table_) / 8);
  to.decisions = from.decisions;
  to.prices = from.prices;
  to.bound = from.bound;
  to.least_room = from.least_room;
  to.held = from.held;
  to.drops = from.drops;
}

Demand VariableSpace::demand() const {
  const int64_t wanted = aim_.wanted(best_);
  return aim_.held_value ? Demand{held_value_, -wanted} : Demand{wanted, 0};
}

// Strikes the held candidates that are decided. False if too many are out.
bool VariableSpace::settle_held(Node& node) const {
  std::vector<State>& states = node.decisions.candidates;
  size_t kept = 0;
  for (const uint32_t index : node.held) {
    if (states[index] == State::kOut && node.drops-- == 0) return false;
    if (states[index] == State::kOpen) node.held[kept++] = index;
  }
  node.held.resize(kept);
  if (node.drops == 0) {
    for (const uint32_t index : node.held) states[index] = State::kIn;
  }
  if (node.drops == 0 || node.drops >= kept) node.held.clear();
  return true;
}

void VariableSpace::guess(Node& node, uint32_t runs, Beliefs::Schedule schedule, Random& random) {
  if (!residual_.build(node.decisions) || !budget_.fits(Beliefs::bytes(residual_))) return;
  budget_.poll_or_throw();
  relaxation_.load(node.prices);
  budget_.poll_or_throw();
  Beliefs beliefs(table_, residual_, aim_.held_value.has_value(), budget_);
  for (; runs > 0 && best_.value() < aim_.ceiling && !budget_.stopped(); --runs) {
    const std::vector<float> merits = beliefs.estimate(schedule, random);
    if (residual_.options.size() > kMostOptionsPastLimit) budget_.poll_or_throw();
    relaxation_.round_off(merits);
    try_relaxed_answer(node.decisions);
  }
}

Branch VariableSpace::branch(Node& parent, Node& child) {
  if (std::min(bound(parent), aim_.ceiling) < aim_.wanted(best_) || !settle_held(parent) ||
      !residual_.build(parent.decisions)) {
    return Branch::kExhausted;
  }
  if (aim_.held_value && residual_.variables_in > demand().most_variables) {
    return Branch::kExhausted;
  }
  const Verdict verdict = tighten(parent);
  if (verdict == Verdict::kHopeless) return Branch::kExhausted;
  if (verdict == Verdict::kImproving) return Branch::kClosed;

  if (!parent.held.empty()) {
    const uint32_t index = parent.held.back();
    if (parent.decisions.candidates[index] != State::kOpen) return Branch::kClosed;
    copy(parent, child);
    child.decisions.candidates[index] = State::kOut;
    parent.decisions.candidates[index] = State::kIn;
    return Branch::kOpen;
  }
  const uint32_t node = relaxation_.most_disputed().value_or(residual_.open.back().node);
  if (parent.decisions.nodes[node] != State::kOpen) return Branch::kClosed;
  copy(parent, child);
  child.decisions.nodes[node] = State::kIn;
  parent.decisions.nodes[node] = State::kOut;
  return Branch::kOpen;
}

VariableSpace::Verdict VariableSpace::tighten(Node& node) {
  relaxation_.load(node.prices);
  const Demand wanted = demand();
  int64_t least_room = INT64_MAX;
  int rounds = table_.problem.criteria.injective ? kRoundsIfInjective : kRounds;
  // With few drops left, trying each costs less than a good bound.
  if (!node.held.empty() && node.drops < 3) rounds = node.drops == 1 ? 1 : kRounds;
  for (int round = 0; round < rounds; ++round) {
    const int64_t room = relaxation_.solve(wanted);
    if (room < 0) return Verdict::kHopeless;
    try_relaxed_answer(node.decisions);
    if (round == 0) node.least_room = std::min(node.least_room, room);
    if (room < least_room) {
      least_room = room;
      relaxation_.fix(room, node.decisions);
      if (!aim_.held_value) {
        node.bound = std::min(node.bound, wanted.value + relaxation_.to_value(room));
      }
    }
    if (residual_.open.empty()) return Verdict::kHopeless;
    if (budget_.stopped()) return Verdict::kImproving;
    relaxation_.adjust(room, least_room);
    if (table_.problem.criteria.injective && (round + 1) % kRoundOffEvery == 0) {
      relaxation_.round_off(relaxation_.merits());
      try_relaxed_answer(node.decisions);
    }
  }
  relaxation_.store(node.prices, wanted);
  const bool improving =
      static_cast<float>(least_room) < kProgress * static_cast<float>(node.least_room);
  node.least_room = improving ? least_room : INT64_MAX;
  return improving ? Verdict::kImproving : Verdict::kStuck;
}

// The relaxed solution is an answer if its cuts agree with each other.
void VariableSpace::try_relaxed_answer(const Decisions& decisions) {
  const Demand wanted = demand();
  if (relaxation_.value() < wanted.value) return;
  const auto count = static_cast<int64_t>(residual_.variables_in + relaxation_.cut().size());
  if (aim_.held_value && count > wanted.most_variables) return;
  variables_.clear();
  for (const uint32_t index : relaxation_.cut()) {
    budget_.poll();
    const TermPair terms = table_.nodes[residual_.open[index].node].terms;
    if (!variables_.admits(terms)) return;
    variables_.add(terms);
  }

  constexpr Value kUncovered = -1;
  const size_t size = table_.nodes.size();
  polled_assign(worths_, size, 0, budget_);
  marks_.assign(size, 0);
  constexpr uint8_t kExpanded = 1;
  constexpr uint8_t kReached = 2;
  for (const uint32_t index : relaxation_.cut()) marks_[residual_.open[index].node] = kReached;
  for (uint32_t n = 0; n < size; ++n) {
    const PairTable::Node& node = table_.nodes[n];
    budget_.poll(4 + node.end_child - node.first_child);
    Value worth = node.may_expand ? node.worth : kUncovered;
    for (uint32_t k = node.first_child; k < node.end_child && worth != kUncovered; ++k) {
      const Value below = worths_[table_.children[k]];
      worth = below == kUncovered ? kUncovered : add_values(worth, below);
    }
    const bool is_variable = marks_[n] != 0 || decisions.nodes[n] == State::kIn;
    marks_[n] = worth == kUncovered ? 0 : kExpanded;
    worths_[n] = std::max(worth, is_variable ? 0 : kUncovered);
  }

  Answer answer;
  for (const uint32_t index : relaxation_.chosen()) {
    const PairTable::Candidate& candidate = table_.candidates[residual_.options[index].candidate];
    answer.pairing.push_back(candidate.match);
    answer.value += candidate.worth;
    for (uint32_t at = candidate.first_entry; at < candidate.end_entry; ++at) {
      const PairTable::Entry& entry = table_.entries[at];
      if (entry.parent != PairTable::kNone) break;
      if (worths_[entry.node] == kUncovered) return;
      answer.value += worths_[entry.node];
      marks_[entry.node] |= kReached;
    }
  }
  for (size_t n = size; n-- > 0;) {
    const PairTable::Node& node = table_.nodes[n];
    if (marks_[n] == kReached) answer.variables.push_back(node.terms);
    if (marks_[n] != (kReached | kExpanded)) continue;
    for (uint32_t k = node.first_child; k < node.end_child; ++k) {
      marks_[table_.children[k]] |= kReached;
    }
  }
  if (!table_.problem.criteria.injective) answer.value = *aim_.held_value;
  best_.offer(aim_.score(answer), answer);
}

}  // namespace generalize::cutting
