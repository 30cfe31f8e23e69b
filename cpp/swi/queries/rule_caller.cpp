#include "swi/queries/rule_caller.h"

#include "swi/convert/term_writer.h"

namespace generalize::swi {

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

void RuleCaller::watch_limits() {
  static const predicate_t start = PL_predicate("start_watch", 0, "generalize_limits");
  if (!call_.budget.has_limit() || std::exchange(is_watched_, true)) return;
  must(PL_call_predicate(nullptr, PL_Q_PASS_EXCEPTION | PL_Q_NODEBUG, start, 0));
}

Trust RuleCaller::trust(TermId literal) {
  watch_limits();
  const Symbol symbol = call_.store.symbol(literal);
  if (!trust_by_symbol_.contains(symbol)) trust_by_symbol_[symbol] = ask_trust(literal, false);
  if (const std::optional<Trust> general = trust_by_symbol_[symbol]) return *general;
  if (!trust_by_literal_.contains(literal))
    trust_by_literal_[literal] = ask_trust(literal, true).value_or(Trust::kOpaque);
  return trust_by_literal_[literal];
}

std::optional<Trust> RuleCaller::ask_trust(TermId literal, bool has_arguments) {
  static const predicate_t of_goal = PL_predicate("goal_trust", 2, "generalize_questions");
  static const predicate_t of_predicate =
      PL_predicate("predicate_trust", 2, "generalize_questions");
  const fid_t frame = must(PL_open_foreign_frame());
  const term_t args = must(PL_new_term_refs(2));
  const auto [kind, handle] = call_.symbols[call_.store.symbol(literal)];
  must(!has_arguments && kind == Meaning::Kind::kCompound
           ? PL_unify_compound(args, handle)
           : PL_put_term(args, TermWriter(call_).term(literal)));
  std::optional<Trust> trust;
  if (PL_call_predicate(module_, PL_Q_PASS_EXCEPTION | PL_Q_NODEBUG,
                        has_arguments ? of_goal : of_predicate, args)) {
    trust = static_cast<Trust>(read_choice(args + 1, "trust", {"opaque", "pure", "harmless"}));
    if (trust == Trust::kOpaque && call_.options.pure) trust = Trust::kPure;
  }
  PL_close_foreign_frame(frame);
  must(trust || PL_exception(nullptr) == 0);
  return trust;
}

void RuleCaller::open(TermId goal, Manner manner) {
  // In the order of Manner.
  static const predicate_t callers[] = {PL_predicate("call", 1, "system"),
                                        PL_predicate("call_watchfully", 2, "generalize_runner"),
                                        PL_predicate("call_tentatively", 2, "generalize_runner")};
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
  if (manner != Manner::kPlain) opened.gave_up = args + 1;
  opened.query = must(PL_open_query(module_, PL_Q_PASS_EXCEPTION | PL_Q_EXT_STATUS,
                                    callers[static_cast<size_t>(manner)], args));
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
