#include "swi/queries/rule_caller.h"

namespace generalize::swi {

predicate_t coverage_predicate(const char* name, int arity) {
  return PL_predicate(name, arity, "generalize_coverage");
}

// A thread that exits inside a rule unwinds through here, and its goals are then Prolog's to close.
RuleCaller::~RuleCaller() {
  if (!is_in_prolog_) abandon();
  for (const atom_t atom : atoms_) PL_unregister_atom(atom);
}

void RuleCaller::abandon() {
  for (; !goals_.empty(); goals_.pop_back()) {
    if (goals_.back().query != qid_t{}) static_cast<void>(PL_cut_query(goals_.back().query));
    PL_close_foreign_frame(goals_.back().frame);
  }
  reads_.clear();
}

void RuleCaller::open(TermId goal, bool is_tentative) {
  static const predicate_t plainly = PL_predicate("call", 1, "system");
  static const predicate_t tentatively = coverage_predicate("call_tentatively", 2);
  OpenGoal& opened = goals_.emplace_back(OpenGoal{0, {}, 0, reads_.size()});
  opened.frame = PL_open_foreign_frame();
  if (opened.frame == 0) {
    goals_.pop_back();
    throw PlFail();
  }
  const term_t args = must(PL_new_term_refs(2));
  // Holes are met in the order of their numbers.
  bridge_.put(args, goal, [this](term_t ref, TermId hole) {
    if (bridge_.world().terms.is_read(hole)) reads_.push_back(ref);
  });
  if (is_tentative) opened.gave_up = args + 1;
  opened.query = must(PL_open_query(module_, PL_Q_PASS_EXCEPTION | PL_Q_EXT_STATUS,
                                    is_tentative ? tentatively : plainly, args));
}

Rules::Reply RuleCaller::next(Array<TermId>& values) {
  const OpenGoal goal = goals_.back();
  is_in_prolog_ = true;
  const int status = PL_next_solution(goal.query);
  is_in_prolog_ = false;
  if (status == PL_S_EXCEPTION) throw PlFail();
  Reply reply = status == PL_S_FALSE  ? Reply::kNoAnswer
                : status == PL_S_LAST ? Reply::kLastAnswer
                                      : Reply::kAnswer;
  if (reply != Reply::kNoAnswer) {
    const size_t first_symbol = call_.symbols.size();
    if (goal.gave_up != 0 && !PL_is_variable(goal.gave_up)) reply = Reply::kUnusable;
    for (size_t i = goal.first_read; i < reads_.size() && reply != Reply::kUnusable; ++i) {
      values.push_back(PL_is_acyclic(reads_[i]) ? bridge_.read(reads_[i]) : kNoTerm);
      if (values.back() == kNoTerm) reply = Reply::kUnusable;
    }
    keep_new_atoms(first_symbol);
  }
  if (reply != Reply::kAnswer) close();
  return reply;
}

// Closing runs the cleanup handlers of the goal, which may raise an error.
void RuleCaller::close() {
  OpenGoal& goal = goals_.back();
  is_in_prolog_ = true;
  const bool is_closed = PL_cut_query(std::exchange(goal.query, {}));
  is_in_prolog_ = false;
  must(is_closed);
  PL_discard_foreign_frame(goal.frame);
  reads_.resize(goal.first_read);
  goals_.pop_back();
}

void RuleCaller::keep_new_atoms(size_t first_symbol) {
  for (auto symbol = static_cast<Symbol>(first_symbol); symbol < call_.symbols.size(); ++symbol) {
    const Meaning& meaning = call_.symbols[symbol];
    if (meaning.kind == Meaning::Kind::kAtom) PL_register_atom(atoms_.emplace_back(meaning.handle));
  }
}

}  // namespace generalize::swi
