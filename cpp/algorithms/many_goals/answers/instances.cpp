#include "algorithms/many_goals/answers/instances.h"

#include <numeric>

#include "base/containers/polled.h"
#include "terms/forms.h"

namespace generalize {

Instances::Instances(TermStore& store, const Goal& variables, const Goal& images, Budget& budget)
    : store_(store), budget_(budget), done_(budget) {
  polled_loop(variables.size(), budget, [&](size_t i) {
    done_[variables[i]] = {images[i], variables[i]};
  });
}

Goal Instances::of(const Goal& terms) {
  Goal results;
  for (const TermId term : terms) results.push_back(visit(term, nullptr).left);
  return results;
}

Goal Instances::normal(const Goal& terms) {
  Goal results;
  for (const TermId term : terms) results.push_back(visit(term, store_.laws()).left);
  return results;
}

Goal Instances::oriented(const Goal& terms) {
  Goal results;
  for (const TermId term : terms) results.push_back(visit(term, store_.laws()).right);
  return results;
}

TermPair Instances::visit(TermId root, const Laws* laws) {
  const auto known = [&](TermId term) -> std::optional<TermPair> {
    budget_.poll();
    if (const TermPair* seen = done_.find(term)) return *seen;
    if (store_.is_variable(term) || store_.is_ground(term)) return TermPair{term, term};
    return std::nullopt;
  };
  return fold_.run(store_, root, known, [&](TermId term, const TermPair* args) {
    budget_.poll(48);
    const uint32_t arity = store_.arity(term);
    const Symbol symbol = store_.symbol(term);
    instances_.clear();
    for (uint32_t i = 0; i < arity; ++i) instances_.push_back(args[i].left);
    if (laws == nullptr) return done_[term] = {store_.make(symbol, instances_), term};
    order_.resize(arity);
    std::iota(order_.begin(), order_.end(), 0);
    if (has_forms(store_, term)) {
      Effort effort(store_, budget_);
      laws->arrange(store_, symbol, instances_.data(), arity, order_, effort);
    }
    for (Goal& arranged : arranged_) arranged.clear();
    for (const uint32_t from : order_) {
      arranged_[0].push_back(args[from].left);
      arranged_[1].push_back(args[from].right);
    }
    return done_[term] = {store_.make(symbol, arranged_[0]), store_.make(symbol, arranged_[1])};
  });
}

}  // namespace generalize
