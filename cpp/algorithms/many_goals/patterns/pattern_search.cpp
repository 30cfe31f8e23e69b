#include "algorithms/many_goals/patterns/pattern_search.h"

#include <algorithm>
#include <numeric>

#include "algorithms/problem/blocks.h"
#include "base/containers/polled.h"
#include "base/techniques.h"
#include "solvers/sat/climber.h"

namespace generalize::patterns {
namespace {

// What it takes to state that one place may face one subterm.
constexpr Work kWorkPerFacing = 100;
// For each goal that might join the support of the best pattern.
constexpr Work kWorkToWiden = 1 << 22;

// The pairs of occurrences of one variable. Of a huge goal it sees only a part.
double count_joins(const TermStore& store, Goal pending, Budget& budget) {
  constexpr size_t kMostVisits = 1 << 20;
  FlatMap<uint32_t> occurrences(budget);
  double joins = 0;
  for (size_t visits = 0; !pending.empty() && visits < kMostVisits; ++visits) {
    budget.poll(8);
    const TermId term = pending.back();
    pending.pop_back();
    if (store.is_variable(term)) joins += occurrences[term]++;
    for (uint32_t i = 0; !store.is_ground(term) && i < store.arity(term); ++i)
      pending.push_back(store.arg(term, i));
  }
  return joins;
}

}  // namespace

Board::Board(const ManyProblem& problem, Budget& budget) : problem_(problem), tasks_(budget) {
  Classifier classifier(problem.store, likeness_for(problem.criteria), budget);
  for (const Goal& goal : problem.goals) {
    Array<uint32_t>& classes = classes_.emplace_back(Array<uint32_t>(budget));
    for (const TermId literal : goal) classes.push_back(classifier.classify(literal));
  }
  list_tasks(budget);
}

// A task's first bound takes the largest literals of each class, as many as enough goals have.
void Board::list_tasks(Budget& budget) {
  const size_t count = problem_.goals.size();
  Array<Unleased<uint32_t>> counts(budget);  // by class, for the goals that have it
  Array<uint32_t> last_goal(budget);
  for (uint32_t goal = 0; goal < count; ++goal) {
    for (const uint32_t number : classes_[goal]) {
      budget.poll();
      if (number == counts.size()) counts.emplace_back();
      last_goal.resize(counts.size(), UINT32_MAX);
      std::exchange(last_goal[number], goal) == goal ? void(++counts[number].back())
                                                     : counts[number].push_back(1);
    }
  }
  Array<uint32_t> capacities(budget);
  for (const Array<uint32_t>& own : counts)
    capacities.push_back(
        own.size() < problem_.min_support ? 0 : capacity_among(own, problem_.min_support));

  Unleased<std::pair<size_t, Value>> sizes(count);
  Unleased<Value> bounds(count);
  for (uint32_t goal = 0; goal < count; ++goal) {
    Unleased<std::pair<uint32_t, Value>> literals;
    for (size_t i = 0; i < classes_[goal].size(); ++i) {
      if (capacities[classes_[goal][i]] > 0)
        literals.push_back({classes_[goal][i], -problem_.store.tau(problem_.goals[goal][i])});
    }
    polled_sort(literals, budget, [](auto literal) { return literal; });
    for (size_t i = 0, rank = 0; i < literals.size(); ++i) {
      const auto [number, tau] = literals[i];
      rank = i > 0 && literals[i - 1].first == number ? rank + 1 : 0;
      if (rank < capacities[number])
        bounds[goal] =
            add_values(bounds[goal], problem_.criteria.measure == Measure::kSize ? 1 : -tau);
      sizes[goal] = {i + 1, add_values(sizes[goal].second, -tau)};
    }
  }
  order_.resize(count);
  std::iota(order_.begin(), order_.end(), 0);
  polled_sort(order_, budget, [&](uint32_t goal) { return std::pair(sizes[goal], goal); });

  const bool needs_all = problem_.needs_all_goals();
  const size_t task_count =
      needs_all ? std::min<size_t>(budget.threads(), count) : count - problem_.min_support + 1;
  const Lease lease(budget, bytes_for(task_count, count * sizeof(uint32_t)));
  for (size_t i = 0; i < task_count; ++i) {
    budget.poll(count);
    Viewpoint viewpoint{
        order_[i], {order_.begin() + (needs_all ? 0 : i), order_.end()}, problem_.min_support - 1};
    viewpoint.others.erase(viewpoint.others.begin() + (needs_all ? i : 0));
    tasks_.push_back({std::move(viewpoint), {bounds[order_[i]], 0}});
  }
  if (needs_all) most_.value = *std::min_element(bounds.begin(), bounds.end());

  double facings = 0;
  for (size_t i = 0; i < classes_[order_[0]].size(); ++i) {
    const uint32_t number = classes_[order_[0]][i];
    const TermId literal = problem_.goals[order_[0]][i];
    const double places =
        static_cast<double>(problem_.store.tau(literal)) + problem_.store.arity(literal);
    if (capacities[number] > 0)
      facings += places * std::accumulate(counts[number].begin(), counts[number].end(), 0.0);
  }
  // The joins and the order take a bit for each two places or literals, in each goal.
  const Criteria& criteria = problem_.criteria;
  const Goal& reference = problem_.goals[order_[0]];
  double pairs =
      criteria.ordered ? static_cast<double>(reference.size() * reference.size()) / 2 : 0;
  if (criteria.connected || (criteria.min_vars && !criteria.injective))
    pairs += count_joins(problem_.store, reference, budget);
  facings += pairs * static_cast<double>(count - 1);
  set_up_ = static_cast<Work>(std::min(facings * kWorkPerFacing, 1e18));
}

bool Board::is_better(Optimum score) const {
  return !best_ || generalize::is_better(score, *best_, problem_.criteria);
}

void Board::lower(Optimum& most, Optimum found) const {
  if (found.value == most.value) most.variables = std::max(most.variables, found.variables);
  if (found.value < most.value) most = found;
}

void Board::offer(Optimum score) {
  const std::lock_guard<std::mutex> lock(mutex_);
  if (!is_better(score)) return;
  best_ = score;
  pattern_.reset();
}

void Board::limit(Optimum most) {
  const std::lock_guard<std::mutex> lock(mutex_);
  lower(most_, most);
}

bool Board::is_closed_now() const {
  const auto is_closed = [&](const Task& task) { return !is_open(task); };
  return problem_.needs_all_goals() ? std::any_of(tasks_.begin(), tasks_.end(), is_closed)
                                    : std::all_of(tasks_.begin(), tasks_.end(), is_closed);
}

bool Board::is_closed() const {
  const std::lock_guard<std::mutex> lock(mutex_);
  return is_closed_now();
}

Progress Board::progress() const {
  const std::lock_guard<std::mutex> lock(mutex_);
  const Value best = best_ ? best_->value : 0;
  Value bound = problem_.needs_all_goals() ? kValueOverflow : 0;
  for (const Task& task : tasks_) {
    const Value most = is_open(task) ? task.most.value : 0;
    bound = problem_.needs_all_goals() ? std::min(bound, most) : std::max(bound, most);
  }
  return {best, std::max(best, std::min(bound, most_.value))};
}

struct PatternSearch::Attempt {
  Attempt(Board& board, Board::Task& given, Budget& budget)
      : task(given),
        solver(budget),
        encoding(board.problem_, board.classes_, task.viewpoint, solver, budget),
        search(solver, budget),
        climber(solver, budget),
        value(encoding.count_losses(search)) {}

  Board::Task& task;
  sat::Solver solver;
  Encoding encoding;
  sat::CoreGuided search;
  sat::Climber climber;
  Value value;  // less the losses, until they are known and the variables are counted
  bool counts_variables = false;
  Unleased<sat::Bit> choices;  // of the last pattern that it gave the board
};

PatternSearch::PatternSearch(Board& board, Budget& budget) : board_(board), budget_(budget) {}
PatternSearch::~PatternSearch() = default;

bool PatternSearch::run(Work turn) {
  for (const Work until = budget_.work() + turn; budget_.work() < until && !budget_.stopped();) {
    if (!attempt_) {
      std::unique_lock<std::mutex> lock(board_.mutex_);
      if (board_.is_closed_now() || board_.next_task_ == board_.tasks_.size()) return false;
      Board::Task& task = board_.tasks_[board_.next_task_++];
      if (!board_.is_open(task)) continue;
      lock.unlock();
      attempt_ = std::make_unique<Attempt>(board_, task, budget_);
    }
    if (is_open()) advance(until);
    if (is_open()) continue;
    if (!board_.problem_.needs_all_goals()) widen_support();
    attempt_.reset();
  }
  return true;
}

void PatternSearch::climb(Work turn) {
  for (const Work until = budget_.work() + turn;
       budget_.work() < until && budget_.step() && is_open();) {
    if (!attempt_->climber.move(attempt_->search.given_faults())) continue;
    const uint64_t before = improvements_;
    take_model();
    budget_.count_gains(Technique::kClimbing, improvements_ - before);
  }
}

// It also tells the board its bound.
bool PatternSearch::is_open() {
  const int64_t cost = attempt_->search.lower_bound();
  const std::lock_guard<std::mutex> lock(board_.mutex_);
  board_.lower(attempt_->task.most, attempt_->counts_variables
                                        ? Optimum{attempt_->value, static_cast<size_t>(cost)}
                                        : Optimum{attempt_->value - cost, 0});
  return board_.is_open(attempt_->task) && !board_.is_closed_now();
}

void PatternSearch::advance(Work until) {
  using Event = sat::CoreGuided::Event;
  Attempt& attempt = *attempt_;
  const Event event = attempt.search.next(until);
  budget_.count_gains(Technique::kPatternTurns, event == Event::kBound ? 1 : 0);
  if (event == Event::kNoModel) {
    const std::lock_guard<std::mutex> lock(board_.mutex_);
    attempt.task.is_done = true;
  }
  if (event != Event::kModel && event != Event::kOptimum) return;
  if (!take_model() || event != Event::kOptimum || attempt.counts_variables ||
      !board_.problem_.criteria.min_vars)
    return;
  attempt.value -= attempt.search.lower_bound();
  attempt.counts_variables = true;
  attempt.search.keep_only_optima();
  attempt.climber.start_over();
  attempt.encoding.count_variables(attempt.search);
}

// False if the model is no answer as a whole.
bool PatternSearch::take_model() {
  Encoding::Reading reading = attempt_->encoding.read_model();
  if (!reading.pattern) return false;
  const Optimum score = reading.pattern->score;
  const std::lock_guard<std::mutex> lock(board_.mutex_);
  const std::optional<Pattern>& held = board_.pattern_;
  const bool is_wider = held && held->support.size() < reading.pattern->support.size() &&
                        !is_better(held->score, score, board_.problem_.criteria);
  if (board_.is_better(score) || is_wider) {
    ++improvements_;
    board_.best_ = score;
    board_.pattern_ = std::move(reading.pattern);
    attempt_->choices = std::move(reading.choices);
  }
  return reading.is_whole;
}

// The optimum needs only so many goals, but a user wants to know of all that the pattern matches.
void PatternSearch::widen_support() {
  Attempt& attempt = *attempt_;
  for (const sat::Bit selection : attempt.encoding.selections()) {
    Array<sat::Bit> assumptions = attempt.choices;
    if (assumptions.empty() || budget_.stopped()) return;
    if (std::count(assumptions.begin(), assumptions.end(), selection) > 0) continue;
    assumptions.push_back(selection);
    if (attempt.solver.solve(assumptions, budget_.work() + kWorkToWiden) == sat::Answer::kModel)
      take_model();
  }
}

}  // namespace generalize::patterns
