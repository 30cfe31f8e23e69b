#include "swi/call/input_log.h"

#include <stdexcept>

#include "swi/call/refs.h"

namespace generalize::swi {
namespace {

// Walks a Prolog term and its copy in the store side by side.
class LeafFinder {
 public:
  LeafFinder(const TermStore& store, Budget& budget,
             const std::function<void(TermId, term_t)>& visit)
      : store_(store), budget_(budget), visit_(visit), seen_(store.size()), argument_(new_ref()) {}

  void walk(TermId term, term_t ref) {
    enter(term, ref);
    while (!frames_.empty()) {
      budget_.poll();
      const auto [parent, index] = frames_.back();
      static_cast<void>(_PL_get_arg(index + 1, path_.top(), argument_));
      if (++frames_.back().second == store_.arity(parent)) {
        frames_.pop_back();
        path_.pop();
      }
      enter(store_.arg(parent, index), argument_);
    }
  }

 private:
  void enter(TermId term, term_t ref) {
    if (seen_[term]) return;
    seen_[term] = true;
    if (store_.arity(term) == 0) return visit_(term, ref);
    // A signal handler could have changed the input with setarg/3.
    if (functor_t functor = 0;
        !PL_get_functor(ref, &functor) || PL_functor_arity(functor) != store_.arity(term)) {
      throw std::logic_error("The input changed during the call");
    }
    frames_.push_back({term, 0});
    path_.push(ref);
  }

  const TermStore& store_;
  Budget& budget_;
  const std::function<void(TermId, term_t)>& visit_;
  Unleased<bool> seen_;
  PagedArray<std::pair<TermId, uint32_t>> frames_;
  RefStack path_;
  term_t argument_;
};

}  // namespace

void InputLog::for_each_leaf(const TermStore& store, Budget& budget,
                             const std::function<void(TermId, term_t)>& visit) const {
  LeafFinder finder(store, budget, visit);
  RefStack rests;
  const term_t current = new_ref();
  size_t next_source = 0;
  for (size_t i = 0; i < events_.size(); ++i) {
    budget.poll();
    switch (events_[i]) {
      case kSource:
        must(PL_put_term(current, sources_[next_source++]));
        break;
      case kOpen:
        rests.push(current);
        break;
      case kNext:
        must(PL_get_list_ex(rests.top(), current, rests.top()));
        break;
      case kClose:
        rests.pop();
        break;
      default:
        finder.walk(events_[i], current);
    }
  }
}

}  // namespace generalize::swi
