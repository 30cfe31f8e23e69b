#include "support/structured_goals.h"

#include <algorithm>

#include "base/containers/array.h"

namespace generalize::testing {
namespace {

// Literals in which # stands for the number of the copy.
using Motif = Unleased<std::string>;

std::string draw_argument(const Draw& draw, const std::string& part, bool nested) {
  const auto leaf = [&]() -> std::string {
    const uint32_t kind = draw(nested ? 10 : 7);
    if (kind < 6) return "V" + part + "_#_" + std::to_string(kind % 3);
    if (kind == 6) return "Hub" + (draw(4) == 0 ? "" : part);
    return kind == 7 ? "a" + part : kind == 8 ? "c" + part + "_#" : "b";
  };
  std::string first = leaf();
  const uint32_t kind = nested ? draw(6) : 0;
  if (kind < 4) return first;
  return kind == 4 ? "f(" + first + ")" : "g(" + first + "," + leaf() + ")";
}

Motif draw_motif(const Draw& draw, const std::string& part, bool nested, bool mirrored) {
  Motif motif;
  const auto edge = [&](const std::string& from, const std::string& to) {
    motif.push_back("e" + part + "(" + from + "," + to + ")");
  };
  for (uint32_t count = 1 + draw(3); count > 0; --count) {
    const std::string from = draw_argument(draw, part, nested);
    if (draw(4) == 0) {
      motif.push_back("p" + part + "(" + from + ")");
      continue;
    }
    const std::string to = draw_argument(draw, part, nested);
    edge(from, to);
    if (mirrored) edge(to, from);
  }
  return motif;
}

void add_copy(const Motif& motif, uint32_t copy, Array<std::string>& goal) {
  for (std::string literal : motif) {
    std::replace(literal.begin(), literal.end(), '#', static_cast<char>('a' + copy % 26));
    if (std::find(goal.begin(), goal.end(), literal) == goal.end()) goal.push_back(literal);
  }
}

}  // namespace

std::pair<std::string, std::string> structured_goals(const Draw& draw, uint32_t literals,
                                                     bool nested) {
  const uint32_t parts = 1 + draw(2) * draw(3);
  Unleased<std::string> goals[2];
  for (uint32_t part = 0; part < parts; ++part) {
    const bool mirrored = draw(3) == 0;
    const auto fresh = [&] { return draw_motif(draw, std::to_string(part), nested, mirrored); };
    Motif motif = fresh();
    for (Array<std::string>& goal : goals) {
      const size_t room = literals * (part + 1) / parts;
      for (uint32_t copy = 0; copy < literals && goal.size() + motif.size() <= room; ++copy) {
        add_copy(motif, copy, goal);
        if (draw(6) == 0) motif = fresh();
      }
      // Part of one more copy spoils some of the symmetry.
      if (goal.size() < room && draw(2) == 0) add_copy({motif[0]}, literals, goal);
      if (draw(3) != 0) motif = fresh();
    }
  }
  std::string texts[2];
  for (const size_t side : {0, 1}) {
    for (Array<std::string>& goal = goals[side]; !goal.empty(); goal.pop_back()) {
      std::swap(goal.back(), goal[draw(goal.size())]);
      texts[side] += goal.back() + ",";
    }
  }
  return {texts[0], texts[1]};
}

}  // namespace generalize::testing
