// A connected pattern that grows and shrinks in its reference, with a bound on what it can become.
#pragma once

#include "algorithms/many_goals/core/embeddings.h"

namespace generalize::cores {

class Growth {
 public:
  enum class State : uint8_t {
    kOpen,
    kTaken,
    kRefused,  // by a branch of the search
    kDead,     // no pattern from here on can have it
  };
  struct Mark {
    size_t extensions;
    size_t decided;
  };

  Growth(Graphs& graphs, uint32_t reference);

  const Array<Extension>& pattern() const { return pattern_; }
  Value value() const { return value_; }
  State state(const Arc& arc) const { return states_[arc.edge()]; }
  Span<Arc> arcs(Vertex vertex) const { return graphs_.arcs(reference_, vertex); }
  const Array<Vertex>& vertices() const { return vertices_; }
  Extension extension(Vertex from, const Arc& arc) const { return {from, has_[arc.to], arc}; }

  // Empties the pattern, and starts one at the seed.
  void plant(Vertex seed);
  // Empties the pattern, and keeps all later ones from its seed.
  void ban_seed();
  void take(const Extension& extension);
  void decide(const Arc& arc, State state);
  Mark mark() const { return {pattern_.size(), decided_.size()}; }
  void undo_to(Mark mark);

  // The most that the pattern can be worth with the open edges that it can still reach.
  Value bound();
  // After bound(): the open extension with the most weight behind it, since to refuse that one
  // lowers the bound most. So closing ones come last.
  std::optional<Extension> next_extension() const;
  // The highest bound of any seed, and a seed that has it. That seed lies in the middle of what it
  // reaches, so that to ban it leaves small parts.
  std::pair<Value, Vertex> best_seed();

 private:
  Graphs& graphs_;
  uint32_t reference_;
  std::array<State, kMostLiterals> states_{};
  Unleased<uint16_t> decided_;  // the edges that have left kOpen since plant()
  Unleased<Extension> pattern_;
  Unleased<Vertex> vertices_;
  std::array<bool, kMostVertices> has_{};
  Value value_ = 0;

  // bound() leaves a breadth-first forest here, whose roots are the pattern's vertices.
  std::array<Vertex, kMostVertices> reached_{};
  size_t reached_count_ = 0;
  std::array<Vertex, kMostVertices> parents_{};
  std::array<Value, kMostVertices> behind_{};  // the weight of each vertex's subtree
};

}  // namespace generalize::cores
