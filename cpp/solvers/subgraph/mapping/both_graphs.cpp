#include "solvers/subgraph/mapping/both_graphs.h"

#include "base/containers/polled.h"
#include "solvers/subgraph/mapping/edge_order.h"

namespace generalize {
namespace {

bool is_right_lighter(const SubgraphProblem& problem) {
  double surplus = 0;
  for (uint32_t label = 0; label < problem.label_count(); ++label) {
    const size_t right = problem.right.edges_of_label[label].size() / problem.form_counts[label];
    surplus += static_cast<double>(problem.weights[label]) *
               (static_cast<double>(problem.left.edges_of_label[label].size()) -
                static_cast<double>(right));
  }
  return surplus > 0;
}

}  // namespace

BothGraphs::BothGraphs(const SubgraphProblem& whole, Budget& budget, Decided decided)
    : problem(whole),
      is_flipped(is_right_lighter(whole) == (decided == Decided::kLighter)),
      decided_vertices(graph(0).vertex_count),
      labels(budget),
      originals(edge_order(graph(0), budget)),
      is_in_forbidden_pair(budget),
      ends(budget),
      first_stars(budget),
      star_roles(budget),
      form_positions(budget) {
  decided_edges = originals.size();
  // edge_order() starts at the busiest edges and works outward. Partners are tried in the reverse
  // order, from the rim inward, which packs pieces tightly and leaves few edges cut off.
  const Array<uint32_t> outward = edge_order(graph(1), budget);
  for (size_t i = outward.size(); i-- > 0;) originals.push_back(outward[i]);
  FlatMap<bool> in_forbidden_pair(budget);
  for (const EdgePair pair : problem.forbidden_pairs) {
    in_forbidden_pair[pair_key(is_flipped ? 1 : 0, pair.left)] = true;
    in_forbidden_pair[pair_key(is_flipped ? 0 : 1, pair.right)] = true;
  }
  polled_loop(originals.size(), budget, [&](uint32_t edge) {
    labels.push_back(graph(side_of(edge)).labels[originals[edge]]);
    is_in_forbidden_pair.push_back(
        in_forbidden_pair.contains(pair_key(side_of(edge), originals[edge])) ? 1 : 0);
  });
  for (size_t side = 0; side < 2; ++side) {
    edges_of_label[side] = Lists<uint32_t>::gather(problem.label_count(), budget, [&](auto&& add) {
      polled_loop(labels.size(), budget, [&](uint32_t edge) {
        if (side_of(edge) == side) add(labels[edge], edge);
      });
    });
  }
  find_form_positions(budget);
  find_stars(budget);
}

void BothGraphs::find_form_positions(Budget& budget) {
  const Hypergraph& right = problem.right;
  Array<uint32_t> position_of(budget, right.vertex_count);
  for (uint32_t label = 0; label < problem.label_count(); ++label) {
    const uint32_t first = right.edges_of_label[label][0];
    for (uint32_t k = 0; k < right.ends[first].size(); ++k) position_of[right.ends[first][k]] = k;
    for (uint32_t form = 0; form < problem.form_counts[label]; ++form) {
      budget.poll(right.ends[first].size());
      for (const uint32_t end : right.ends[first + form]) form_positions.add(position_of[end]);
    }
    form_positions.close();
  }
}

// Two stable bucket sorts, by role and then by vertex, bring the incidences of each star together.
void BothGraphs::find_stars(Budget& budget) {
  const auto ends_of = [&](uint32_t edge) { return graph(side_of(edge)).ends[originals[edge]]; };
  const auto offset = [&](uint32_t edge) { return side_of(edge) == 0 ? 0 : decided_vertices; };
  const auto role_of = [&](Incidence at) { return problem.roles[labels[at.edge]][at.position]; };
  const auto by_role =
      Lists<Incidence>::gather(problem.roles.item_count(), budget, [&](auto&& add) {
        for (uint32_t edge = 0; edge < labels.size(); ++edge) {
          budget.poll(ends_of(edge).size());
          for (uint32_t k = 0; k < ends_of(edge).size(); ++k)
            add(role_of({edge, k}), Incidence{edge, k});
        }
      });
  const uint32_t vertices = decided_vertices + graph(1).vertex_count;
  const auto by_vertex = Lists<Incidence>::gather(vertices, budget, [&](auto&& add) {
    for (uint32_t role = 0; role < by_role.size(); ++role) {
      budget.poll(by_role[role].size());
      for (const Incidence at : by_role[role])
        add(offset(at.edge) + ends_of(at.edge)[at.position], at);
    }
  });

  Array<uint32_t> first_ends(budget, labels.size() + 1);
  for (uint32_t edge = 0; edge < labels.size(); ++edge)
    first_ends[edge + 1] = first_ends[edge] + ends_of(edge).size();
  Array<End> all_ends(budget, first_ends.back());
  star_edges = Lists<uint32_t>(budget);
  for (uint32_t vertex = 0; vertex < vertices; ++vertex) {
    first_stars.push_back(star_edges.size());
    const Span<Incidence> around = by_vertex[vertex];
    for (size_t i = 0; i < around.size(); ++i) {
      budget.poll();
      all_ends[first_ends[around[i].edge] + around[i].position] = {vertex, star_edges.size()};
      star_edges.add(around[i].edge);
      if (i + 1 < around.size() && role_of(around[i + 1]) == role_of(around[i])) continue;
      star_roles.push_back(role_of(around[i]));
      star_edges.close();
    }
  }
  first_stars.push_back(star_edges.size());
  for (uint32_t edge = 0; edge < labels.size(); ++edge) {
    for (uint32_t at = first_ends[edge]; at < first_ends[edge + 1]; ++at) ends.add(all_ends[at]);
    ends.close();
  }
}

Unleased<uint32_t> BothGraphs::images(Span<uint32_t> mates) const {
  Unleased<uint32_t> image(problem.left.vertex_count, kNone);
  for (uint32_t vertex = 0; vertex < decided_vertices; ++vertex) {
    if (mates[vertex] == kNone) continue;
    const uint32_t mate = mates[vertex] - decided_vertices;
    image[is_flipped ? mate : vertex] = is_flipped ? vertex : mate;
  }
  return image;
}

}  // namespace generalize
