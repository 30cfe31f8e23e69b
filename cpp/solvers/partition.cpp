#include "solvers/partition.h"

#include <algorithm>

#include "base/lists.h"
#include "base/polled.h"

namespace generalize {
namespace {

// For each key, the numbers below `item_count` that have it.
template <class KeyOf>
Lists<uint32_t> group_by(size_t item_count, size_t key_count, const KeyOf& key_of, Budget& budget) {
  return Lists<uint32_t>::gather(key_count, budget, [&](auto&& add) {
    for (uint32_t item = 0; item < item_count; ++item, budget.poll()) add(key_of(item), item);
  });
}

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
    const Lists<uint32_t> groups = group_by(
        colours.size(), count, [&](uint32_t node) { return colours[node]; }, budget);
    nodes.reserve(colours.size());
    for (size_t k = 0; k < count; ++k, budget.poll()) {
      classes.push_back({groups.start(k), groups.start(k), groups.start(k + 1)});
      for (const uint32_t node : groups[k]) {
        budget.poll();
        places_[node] = static_cast<uint32_t>(nodes.size());
        nodes.push_back(node);
      }
    }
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
  const Lists<uint32_t> incoming = group_by(
      edges.size(), partition.nodes.size(), [&](uint32_t edge) { return edges[edge].to; }, budget);
  std::vector<std::vector<uint32_t>> sources;  // by label
  std::vector<uint32_t> labels;
  for (size_t splitter = 0; splitter < partition.classes.size(); ++splitter) {
    for (uint32_t at = partition.classes[splitter].begin; at < partition.classes[splitter].end;
         ++at) {
      for (const uint32_t index : incoming[partition.nodes[at]]) {
        budget.poll();
        const LabelledEdge& edge = edges[index];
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
