#include "algorithms/matching/answers.h"

#include <cassert>

namespace generalize {

Answers::Cursor Answers::start(TermId goal) {
  const auto [link, is_new] = links_.insert(goal, static_cast<uint32_t>(cells_.size()));
  if (is_new) cells_.push_back(kNotFetched);
  return {goal, *link, 0, 0, false};
}

Answers::Found Answers::next(Cursor& cursor, uint32_t width, Rules::Manner manner) {
  if (cells_[cursor.link] == kNotFetched && !fetch(cursor, width, manner)) return Found::kUnusable;
  if (cells_[cursor.link] == kEnd) return Found::kNone;
  cursor.link = cells_[cursor.link];
  ++cursor.taken;
  return Found::kAnswer;
}

void Answers::close(Cursor& cursor) {
  if (std::exchange(cursor.is_open, false)) rules_.close();
}

// The goal may have been left unfinished before, and then it first repeats the known answers.
bool Answers::fetch(Cursor& cursor, uint32_t width, Rules::Manner manner) {
  if (cursor.taken >= kMostAnswers) return false;
  if (!cursor.is_open) {
    rules_.open(cursor.goal, manner);
    cursor.fetched = 0;
  }
  Rules::Reply reply = Rules::Reply::kAnswer;
  while (reply == Rules::Reply::kAnswer && cursor.fetched <= cursor.taken) {
    fetched_.clear();
    cursor.is_open = false;  // as it is if the host throws
    reply = rules_.next(fetched_);
    cursor.is_open = reply == Rules::Reply::kAnswer;
    ++cursor.fetched;
  }
  if (reply == Rules::Reply::kUnusable) return false;
  if (reply == Rules::Reply::kNoAnswer || cursor.fetched <= cursor.taken) {
    cells_[cursor.link] = kEnd;
    return true;
  }
  assert(fetched_.size() == width);
  // Answers without values are all alike.
  if (width == 0) close(cursor);
  const auto answer = static_cast<uint32_t>(cells_.size());
  cells_.push_back(cursor.is_open ? kNotFetched : kEnd);
  for (const TermId value : fetched_) cells_.push_back(value);
  cells_[cursor.link] = answer;
  return true;
}

}  // namespace generalize
