#include "swi/convert/handle_ballast.h"

#include <algorithm>
#include <atomic>

#include "swi/call/prolog.h"

namespace generalize::swi {
namespace {

// Some 50 MB.
constexpr size_t kFreeTerms = size_t{1} << 19;

std::atomic<size_t> held_terms{0};
std::atomic<size_t> collect_at{kFreeTerms};

void run(const char* name) {
  must(PL_call_predicate(nullptr, PL_Q_PASS_EXCEPTION | PL_Q_NODEBUG,
                         PL_predicate(name, 0, "system"), 0));
}

}  // namespace

HandleBallast::HandleBallast(size_t terms) : terms_(terms + 1) { held_terms += terms_; }

HandleBallast::~HandleBallast() { held_terms -= terms_; }

bool HandleBallast::is_any_held() { return held_terms > 0; }

void HandleBallast::collect_if_due() {
  const size_t held = held_terms;
  if (held >= collect_at) {
    run("garbage_collect_atoms");
    // Garbage on the stacks keeps a handle too, but costs more to collect.
    if (held_terms > held / 2) {
      run("garbage_collect");
      run("garbage_collect_atoms");
    }
    collect_at = kFreeTerms + 2 * held_terms;
  } else {
    collect_at = std::min<size_t>(collect_at, kFreeTerms + 2 * held);
  }
}

}  // namespace generalize::swi
