// Prolog collects atoms by their number. A handle is one atom that may hold gigabytes, so the
// handles that a program drops would fill its memory first. This counts them by their size.
#pragma once

#include <cstddef>

namespace generalize::swi {

class HandleBallast {
 public:
  explicit HandleBallast(size_t terms);
  HandleBallast(const HandleBallast&) = delete;
  HandleBallast& operator=(const HandleBallast&) = delete;
  ~HandleBallast();

  // Has Prolog collect, if the handles hold twice what they did after the last time. Call it while
  // no TermReader lives.
  static void collect_if_due();
  // Whether any handle of prepare_goal/2 lives.
  static bool is_any_held();

 private:
  size_t terms_;
};

}  // namespace generalize::swi
