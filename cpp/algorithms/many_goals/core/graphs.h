// The goals as graphs. connected_core.h has the words.
#pragma once

#include "algorithms/many_goals/answers/many_problem.h"
#include "base/containers/lists.h"

namespace generalize::cores {

// Each goal numbers its own vertices from 0.
using Vertex = uint8_t;
constexpr size_t kMostVertices = 256;
constexpr size_t kMostLiterals = 1024;
constexpr uint16_t kNoLiteral = UINT16_MAX;

// An edge as seen from one of its ends. A literal with one variable is a loop, which has one arc.
// A ground literal is a loop at a vertex of its own.
struct Arc {
  uint32_t label() const { return key / 2; }
  // The number of the edge, which is the same from both ends.
  uint16_t edge() const { return std::min(literal, parallel); }

  uint32_t key;  // twice the label, and 1 more if the arc runs against the edge's direction
  Vertex to;
  uint16_t literal;   // its position in the goal
  uint16_t parallel;  // that of a second literal that the edge stands for, or kNoLiteral
};

class Graphs {
 public:
  explicit Graphs(Budget& budget)
      : starts_(budget), variables_(budget), twins_(budget), labels_(budget) {}

  // False if the goals are no such graphs, or too large.
  bool read(const ManyProblem& problem, Budget& budget);

  uint32_t vertex_count(uint32_t goal) const { return starts_[goal + 1] - starts_[goal]; }
  Span<Arc> arcs(uint32_t goal, uint32_t vertex) const { return arcs_[starts_[goal] + vertex]; }
  // The arc with this key between two vertices, or nullptr.
  const Arc* find(uint32_t goal, Vertex from, Vertex to, uint32_t key) const {
    for (const Arc& arc : arcs(goal, from)) {
      if (arc.key == key && arc.to == to) return &arc;
    }
    return nullptr;
  }
  // *Twins* are leaves that hang from one vertex alike, as the hydrogens of a methyl group do. This
  // gives the twin that comes before a vertex, or else the vertex itself.
  Vertex twin(uint32_t goal, Vertex vertex) const { return twins_[starts_[goal] + vertex]; }
  // It is kNoTerm for the vertex of a ground literal.
  TermId variable(uint32_t goal, Vertex vertex) const { return variables_[starts_[goal] + vertex]; }

  struct Label {
    Value weight = 0;       // the size or τ of one edge
    uint32_t capacity = 0;  // the most edges that `min_support` goals have each
    uint32_t used = 0;      // scratch for counting up to the capacity, and otherwise 0
  };
  Array<Label>& labels() { return labels_; }
  // A forced literal has a label of its own, so that it meets only the other forced ones.
  static bool is_forced(const Arc& arc) { return arc.label() % 2 == 1; }

 private:
  bool read_literals(const ManyProblem& problem, Budget& budget);
  Array<uint32_t> find_parallel_keys(Budget& budget) const;
  void merge_parallel_edges(Budget& budget);
  void find_twins(Budget& budget);
  bool are_twins(uint32_t goal, const Arc& one, const Arc& other) const;
  void count_capacities(size_t min_support, Budget& budget);

  Array<uint32_t> starts_;  // of each goal's vertices, in the numbering of all
  Array<TermId> variables_;
  Array<Vertex> twins_;
  Lists<Arc> arcs_;
  Array<Label> labels_;
};

}  // namespace generalize::cores
