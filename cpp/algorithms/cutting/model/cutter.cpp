// The method is chronological backtracking. An expansion cuts at once the arguments that have to be
// variables, before any choice among the others, since that is where most clashes show.
#include "algorithms/cutting/model/cutter.h"

namespace generalize::cutting {
namespace {

// Below this τ a site that recurs is walked again, which is cheaper than remembering it.
constexpr Value kRememberFromTau = 16;
// After so many retries, an exhaustive search takes a step of the budget for each further one, and
// any other gives up.
constexpr size_t kFreeRetries = 32;
constexpr size_t kFreeRetriesIfExhaustive = 1024;
// A term with so many forms is tried only as it is stored.
constexpr size_t kTooManyForms = 1000;

}  // namespace

std::optional<Value> Cutter::expand(TermPair root, const CutStyle& style) {
  root_ = root;
  style_ = style;
  size_before_ = variables_.size();
  tau_ = 0;
  agenda_ = kEnd;
  tasks_.clear();
  choice_points_.clear();
  used_.clear();
  finished_.clear();
  remembered_.clear();

  const size_t free_retries = style.exhaustive ? kFreeRetriesIfExhaustive : kFreeRetries;
  size_t retries = 0;
  for (bool fits = begin(root, false);;) {
    if (fits) {
      if (agenda_ == kEnd) return tau_;
      const Task task = tasks_[agenda_];
      agenda_ = task.next;
      fits = perform(task);
    } else if (!choice_points_.empty() &&
               (++retries <= free_retries || (style.exhaustive && budget_.step()))) {
      fits = retry();
    } else {
      undo();
      return std::nullopt;
    }
  }
}

bool Cutter::perform(Task task) {
  const TermPair pair = task.pair;
  const uint64_t key = pair.key();
  if (task.tau_before != kUnknown) {
    budget_.poll(32);
    finished_[key] = tau_ - task.tau_before;
    remembered_.push_back(key);
    return true;
  }
  if (const Value* tau = finished_.find(key); tau != nullptr && *tau != kUnknown) {
    tau_ = add_values(tau_, *tau);
    return true;
  }
  const bool may_cut = chooses_cuts(problem_.criteria) && variables_.admits(pair);
  if (may_cut && style_.reuse && variables_.contains(pair)) return cut(pair);
  return begin(pair, may_cut);
}

bool Cutter::begin(TermPair pair, bool may_cut) {
  Ways ways{pair, 0, 1, kEnd, 0};
  if (style_.forms == nullptr && has_forms(store_, pair.right) && !budget_.stopped() &&
      forms_.count(pair.right, kTooManyForms) < kTooManyForms) {
    const Forms::List forms = forms_.of(pair.right);
    ways.count = forms.size();
    ways.first_form = likeliest_form(pair, forms);
  }
  if (may_cut) {
    ways.cut_at = random_.below(CutStyle::kAlways) < style_.shallowness ? 0 : ways.count;
    ++ways.count;
  }
  return try_next(ways);
}

// Judges each form by its arguments alone: equal functors count most, and then sites that are
// variables already. Ties are broken at random.
uint32_t Cutter::likeliest_form(TermPair pair, const Forms::List& forms) {
  uint32_t best = 0;
  uint64_t highest = 0;
  for (uint32_t form = 0; form < forms.size(); ++form) {
    uint64_t score = 0;
    for (uint32_t i = 0; i < store_.arity(pair.left); ++i) {
      budget_.poll();
      const TermPair arg{store_.arg(pair.left, i), forms.arg(form, i)};
      if (arg.left == arg.right && store_.is_ground(arg.left)) score += 2;
      score += store_.same_functor(arg.left, arg.right) ? 2 : variables_.contains(arg) ? 1 : 0;
    }
    score = score << 16 | random_.below(1 << 16);
    if (score > highest) best = form;
    highest = std::max(highest, score);
  }
  return best;
}

bool Cutter::try_next(Ways ways) {
  const uint32_t way = ways.next++;
  if (ways.next < ways.count) {
    choice_points_.push_back(
        {ways, agenda_, tasks_.size(), used_.size(), remembered_.size(), tau_});
  }
  // A large site is remembered when it is finished, so that its other occurrences repeat neither
  // the walk nor an expansion that failed. A cut that is tried first has neither to save.
  const bool is_first_cut = way == 0 && ways.cut_at == 0;
  if (store_.tau(ways.pair.left) >= kRememberFromTau && !is_first_cut &&
      ways.pair.left != root_.left) {
    push(ways.pair, tau_);
  }
  if (way == ways.cut_at) return cut(ways.pair);
  const uint32_t forms = ways.count - (ways.cut_at != kEnd ? 1 : 0);
  return descend(ways.pair,
                 forms <= 1 ? 0 : (ways.first_form + way - (ways.cut_at == 0 ? 1 : 0)) % forms);
}

bool Cutter::retry() {
  const ChoicePoint point = choice_points_.back();
  choice_points_.pop_back();
  release(point.used);
  for (; remembered_.size() > point.remembered; remembered_.pop_back()) {
    finished_[remembered_.back()] = kUnknown;
  }
  tasks_.shrink_to(point.tasks);
  agenda_ = point.agenda;
  tau_ = point.tau;
  return try_next(point.ways);
}

bool Cutter::cut(TermPair pair) {
  if (!may_be_variable(problem_, pair) || !variables_.admits(pair)) return false;
  variables_.add(pair);
  used_.push_back(pair);
  return variables_.size() - size_before_ <= style_.most_new;
}

// Expands the site in one form: it cuts the arguments that differ, and puts the others on the
// agenda.
bool Cutter::descend(TermPair pair, uint32_t form) {
  tau_ = add_values(tau_, 1);
  for (uint32_t i = store_.arity(pair.left); i-- > 0;) {
    budget_.poll();
    TermPair arg{store_.arg(pair.left, i), store_.arg(pair.right, i)};
    if (form != 0) arg.right = forms_.of(pair.right).arg(form, i);
    if (style_.forms != nullptr) arg = style_.forms->child(pair, i);
    if (arg.left == arg.right && store_.is_ground(arg.left)) {
      tau_ = add_values(tau_, store_.tau(arg.left));
    } else if (store_.same_functor(arg.left, arg.right)) {
      push(arg, kUnknown);
    } else if (!cut(arg)) {
      return false;
    }
  }
  return true;
}

void Cutter::push(TermPair pair, Value tau_before) {
  tasks_.push_back({pair, agenda_, tau_before});
  agenda_ = static_cast<uint32_t>(tasks_.size() - 1);
}

void Cutter::release(size_t keep) {
  for (; used_.size() > keep; used_.pop_back()) {
    budget_.poll();
    variables_.remove(used_.back());
  }
}

}  // namespace generalize::cutting
