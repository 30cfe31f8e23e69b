#include "solvers/subgraph/heuristics/subgraph_annealer.h"

#include <algorithm>

#include "solvers/annealing.h"

namespace generalize {
namespace {

// Temperatures are in units of the mean weight of a pair. A run falls by kCoolingRange to its final
// temperature, which is kEndTimesEdges divided by the number of edges, within these limits. A small
// graph meets its optimum by chance while still warm, but a large one has to freeze.
constexpr double kCoolingRange = 0.18;
constexpr double kWarmestEnd = 0.25;
constexpr double kColdestEnd = 0.15;
constexpr double kEndTimesEdges = 16;
// A move may match more than its own pair. The guess of its loss allows this much for that.
constexpr double kLuck = 1.0;
constexpr uint64_t kMovesPerStep = 16;
// What it costs to draw a move and guess its loss. try_pair() polls for itself.
constexpr Work kWorkPerMove = 30;
constexpr uint64_t kMovesAlwaysTried = 2;

}  // namespace

SubgraphAnnealer::SubgraphAnnealer(const SubgraphProblem& problem, Budget& budget)
    : problem_(problem),
      budget_(budget),
      right_index_(problem.right, budget),
      mapping_(problem),
      partner_(problem.left.edge_count(), kNone),
      load_(problem.left.vertex_count),
      seen_in_move_(problem.left.edge_count()) {}

void SubgraphAnnealer::improve(CommonSubgraph& best, Work work, int64_t enough) {
  const double unit =
      static_cast<double>(best.weight + 1) / static_cast<double>(best.pairs.size() + 1);
  const double cold =
      std::clamp(kEndTimesEdges / static_cast<double>(partner_.size()), kColdestEnd, kWarmestEnd);
  start_from(best);
  const Work began = budget_.work();
  for (Work done = 0; done < work && weight_ < enough && budget_.step(kMovesPerStep * kWorkPerMove);
       done = budget_.work() - began) {
    const double temperature = unit * Cooling{cold + kCoolingRange, cold}.at(done, work);
    for (uint64_t i = 0; i < kMovesPerStep && weight_ < enough; ++i) {
      const uint32_t edge = random_.below(partner_.size());
      const uint32_t partner = pick_partner(edge);
      if (partner == partner_[edge] || partner == kNone) continue;
      const bool is_record = weight_ > best.weight;
      const double allowed_loss = tolerated_loss(temperature, random_);
      // Most moves are hopeless, and a cheap guess skips them. The guess is far too high in a dense
      // graph, so some moves are tried in spite of it.
      if (i >= kMovesAlwaysTried && likely_loss({edge, partner}) > allowed_loss + kLuck * unit)
        continue;
      // Saving takes linear time, so a record is saved only when a move might lose it.
      if (is_record && allowed_loss >= 1) save(best);
      try_pair({edge, partner}, allowed_loss);
    }
  }
  if (weight_ > best.weight) save(best);
}

void SubgraphAnnealer::start_from(const CommonSubgraph& subgraph) {
  mapping_ = Mapping(problem_, subgraph);
  for (uint32_t edge = 0; edge < partner_.size(); ++edge) {
    budget_.poll();
    set_partner(edge, partner_now(edge));
  }
}

void SubgraphAnnealer::set_partner(uint32_t edge, uint32_t partner) {
  const bool was_matched = std::exchange(partner_[edge], partner) != kNone;
  if (was_matched == (partner != kNone)) return;
  const int64_t change = was_matched ? -problem_.weight(edge) : problem_.weight(edge);
  weight_ += change;
  const Span<uint32_t> ends = problem_.left.ends[edge];
  if (ends.size() == 1) return;
  for (const uint32_t end : ends) load_[end] += change;
}

// It assumes that each vertex that moves loses all its matched edges, except those with a single
// end, which are often matched again.
double SubgraphAnnealer::likely_loss(EdgePair pair) const {
  const Span<uint32_t> ends = problem_.left.ends[pair.left];
  double loss = 0;
  for (size_t k = 0; k < ends.size(); ++k) {
    const uint32_t rival = mapping_.source[problem_.right.ends[pair.right][k]];
    if (rival == ends[k]) continue;
    loss += static_cast<double>(load_[ends[k]]) +
            (rival == kNone ? 0 : static_cast<double>(load_[rival]));
  }
  return loss - static_cast<double>(problem_.weight(pair.left));
}

// Seven times in eight it draws an edge that already agrees with the mapping at one end, since such
// a move disturbs less. Gives kNone if there is no such edge.
uint32_t SubgraphAnnealer::pick_partner(uint32_t edge) {
  const Hypergraph& right = problem_.right;
  const uint32_t label = problem_.left.labels[edge];
  const Span<uint32_t> ends = problem_.left.ends[edge];
  const uint32_t position = random_.below(ends.size());
  const uint32_t anchor = mapping_.image[ends[position]];
  if (ends.size() > 1 && anchor != kNone && random_.below(8) != 0) {
    const Span<Incidence> around = right.incidences[anchor];
    const auto key = [&](Incidence at) {
      return (uint64_t{right.labels[at.edge]} << 32) | at.position;
    };
    const uint64_t wanted = (uint64_t{label} << 32) | position;
    const auto* first = std::partition_point(around.begin(), around.end(),
                                             [&](Incidence at) { return key(at) < wanted; });
    const auto* last =
        std::partition_point(first, around.end(), [&](Incidence at) { return key(at) == wanted; });
    return first == last ? kNone : first[random_.below(last - first)].edge;
  }
  const Span<uint32_t> partners = right.edges_of_label[label];
  return partners.empty() ? kNone : partners[random_.below(partners.size())];
}

void SubgraphAnnealer::set_image(uint32_t vertex, uint32_t image) {
  old_images_.push_back({vertex, mapping_.image[vertex]});
  mapping_.image[vertex] = image;
  if (image != kNone) mapping_.source[image] = vertex;
}

// Makes the pair match by swapping images, and takes that back if it loses too much.
void SubgraphAnnealer::try_pair(EdgePair pair, double allowed_loss) {
  const Span<uint32_t> ends = problem_.left.ends[pair.left];
  old_images_.clear();
  for (size_t k = 0; k < ends.size(); ++k) {
    const uint32_t wanted = problem_.right.ends[pair.right][k];
    const uint32_t held = mapping_.image[ends[k]];
    if (held == wanted) continue;
    if (const uint32_t rival = mapping_.source[wanted]; rival != kNone) {
      set_image(rival, held);
    } else if (held != kNone) {
      mapping_.source[held] = kNone;
    }
    set_image(ends[k], wanted);
  }

  ++move_;
  new_partners_.clear();
  int64_t gain = 0;
  for (const Change moved : old_images_) {
    for (const Incidence at : problem_.left.incidences[moved.index]) {
      if (std::exchange(seen_in_move_[at.edge], move_) == move_) continue;
      budget_.poll(8 * problem_.left.ends[at.edge].size());
      const uint32_t partner = partner_now(at.edge);
      if (partner == partner_[at.edge]) continue;
      new_partners_.push_back({at.edge, partner});
      if (partner == kNone) gain -= problem_.weight(at.edge);
      if (partner_[at.edge] == kNone) gain += problem_.weight(at.edge);
    }
  }

  if (static_cast<double>(-gain) <= allowed_loss) {
    for (const Change change : new_partners_) set_partner(change.index, change.value);
    return;
  }
  // A vertex may have moved twice, so the images are restored newest first, and the sources after
  // them.
  for (const Change moved : old_images_) mapping_.unlink(moved.index);
  for (size_t i = old_images_.size(); i-- > 0;)
    mapping_.image[old_images_[i].index] = old_images_[i].value;
  for (const Change moved : old_images_) {
    if (mapping_.image[moved.index] != kNone)
      mapping_.source[mapping_.image[moved.index]] = moved.index;
  }
}

uint32_t SubgraphAnnealer::partner_now(uint32_t edge) const {
  const uint32_t partner = right_index_.find(problem_.left, edge, mapping_.image);
  return partner == kNone || problem_.is_forbidden({edge, partner}) ? kNone : partner;
}

void SubgraphAnnealer::save(CommonSubgraph& best) const {
  budget_.poll(partner_.size());
  best.weight = weight_;
  best.pairs.clear();
  for (uint32_t edge = 0; edge < partner_.size(); ++edge) {
    if (partner_[edge] != kNone) best.pairs.push_back({edge, partner_[edge]});
  }
}

}  // namespace generalize
