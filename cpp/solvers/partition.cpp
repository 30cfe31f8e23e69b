#include "solvers/partition.h"

#include <algorithm>
#include <numeric>

#include "solvers/polled_vector.h"

namespace generalize {
namespace {

// Lists the items of each key together: those of key k are items[starts[k], starts[k + 1]).
struct Buckets {
  template <class KeyOf>
  Buckets(size_t item_count, size_t key_count, const KeyOf& key_of, Budget& budget)
      : starts(polled_vector(key_count + 2, 0U, budget)),
        items(polled_vector(item_count, 0U, budget)) {
    for (uint32_t item = 0; item < item_count; ++item, budget.poll()) ++starts[key_of(item) + 2];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (uint32_t item = 0; item < item_count; ++item, budget.poll())
      items[starts[key_of(item) + 1]++] = item;
  }

  std::vector<uint32_t> starts;
  std::vector<uint32_t> items;
};

class Partition {
 public:
  struct Class {
    uint32_t begin;
    uint32_t marked_end;
    uint32_t end;
  };

  Partition(std::vector<uint32_t> node_colours, Budget& budget)
      : class_of(std::move(node_colours)),
        budget_(budget),
        places_(polled_vector(class_of.size(), 0U, budget)) {
    const std::vector<uint32_t>& colours = class_of;
    classes.reserve(colours.size());
    const size_t count = *std::max_element(colours.begin(), colours.end()) + 1;
    Buckets buckets(
        colours.size(), count, [&](uint32_t node) { return colours[node]; }, budget);
    for (size_t k = 0; k < count; ++k, budget.poll())
      classes.push_back({buckets.starts[k], buckets.starts[k], buckets.starts[k + 1]});
    nodes = std::move(buckets.items);
    for (uint32_t place = 0; place < nodes.size(); ++place, budget.poll())
      places_[nodes[place]] = place;
  }

  // At most once for a node between two splits.
  void mark(uint32_t node) {
    Class& home = classes[class_of[node]];
    if (home.marked_end == home.begin) touched_.push_back(class_of[node]);
    const uint32_t displaced = nodes[home.marked_end++];
    std::swap(nodes[places_[node]], nodes[places_[displaced]]);
    std::swap(places_[node], places_[displaced]);
  }

  // The smaller part becomes the new class, so a node is in few of those.
  void split() {
    for (const uint32_t touched : touched_) {
      budget_.poll();
      const auto [begin, middle, end] = classes[touched];
      classes[touched].marked_end = begin;
      if (middle == end) continue;
      Class larger{begin, begin, middle};
      Class smaller{middle, middle, end};
      if (middle - begin < end - middle) std::swap(larger, smaller);
      classes[touched] = larger;
      for (uint32_t at = smaller.begin; at < smaller.end; ++at, budget_.poll(4))
        class_of[nodes[at]] = static_cast<uint32_t>(classes.size());
      classes.push_back(smaller);
    }
    touched_.clear();
  }

  std::vector<uint32_t> class_of;
  std::vector<uint32_t> nodes;
  std::vector<Class> classes;

 private:
  Budget& budget_;
  std::vector<uint32_t> places_;
  std::vector<uint32_t> touched_;
};

}  // namespace

std::vector<uint32_t> merge_equivalent_nodes(std::vector<uint32_t> colours,
                                             const std::vector<LabelledEdge>& edges,
                                             Budget& budget) {
  Partition partition(std::move(colours), budget);
  const Buckets incoming(
      edges.size(), partition.nodes.size(), [&](uint32_t edge) { return edges[edge].to; }, budget);
  std::vector<std::vector<uint32_t>> sources;  // by label
  std::vector<uint32_t> labels;
  for (size_t splitter = 0; splitter < partition.classes.size(); ++splitter) {
    for (uint32_t at = partition.classes[splitter].begin; at < partition.classes[splitter].end;
         ++at) {
      const uint32_t node = partition.nodes[at];
      for (uint32_t i = incoming.starts[node]; i < incoming.starts[node + 1]; ++i) {
        budget.poll();
        const LabelledEdge& edge = edges[incoming.items[i]];
        if (edge.label >= sources.size()) sources.resize(edge.label + 1);
        if (sources[edge.label].empty()) labels.push_back(edge.label);
        sources[edge.label].push_back(edge.from);
      }
    }
    for (const uint32_t label : labels) {
      for (const uint32_t source : sources[label]) {
        budget.poll();
        partition.mark(source);
      }
      partition.split();
      sources[label].clear();
    }
    labels.clear();
  }
  return std::move(partition.class_of);
}

}  // namespace generalize
