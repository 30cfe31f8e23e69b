#include "algorithms/matching/answers.h"

#include <cassert>

#include "base/techniques.h"

namespace generalize {
namespace {

// An answer from the host takes some hundreds of nanoseconds.
constexpr Work kWorkPerFetch = 256;

}  // namespace

Answers::Cursor Answers::start(TermId goal) {
  const auto fresh = static_cast<uint32_t>(cells_.size());
  uint32_t link = fresh;
  if (budget_.uses(Technique::kRememberedAnswers)) {
    link = *links_.insert(goal, fresh).first;
    budget_.count(Technique::kRememberedAnswers, link != fresh ? 1 : 0);
  }
  if (link == fresh) cells_.push_back(kNotFetched);
  return {goal, link, 0, 0, false};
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

// Adds the next answer to the list, or marks its end. Gives false if the answer is unusable. An
// earlier cursor may have closed the goal half way; it is then opened again, and the answers that
// are known are skipped.
bool Answers::fetch(Cursor& cursor, uint32_t width, Rules::Manner manner) {
  if (cursor.taken >= kMostAnswers) return false;
  if (!cursor.is_open) {
    rules_.open(cursor.goal, manner);
    cursor.fetched = 0;
  }
  Rules::Reply reply = Rules::Reply::kAnswer;
  while (reply == Rules::Reply::kAnswer && cursor.fetched <= cursor.taken) {
    budget_.poll(kWorkPerFetch);
    fetched_.clear();
    cursor.is_open = false;  // If the host throws, it has closed the goal.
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
  // Answers without values are all alike, so one is enough.
  if (width == 0) close(cursor);
  const auto answer = static_cast<uint32_t>(cells_.size());
  cells_.push_back(cursor.is_open ? kNotFetched : kEnd);
  for (const TermId value : fetched_) cells_.push_back(value);
  cells_[cursor.link] = answer;
  return true;
}

}  // namespace generalize
