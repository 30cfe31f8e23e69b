// The textbook baseline: a bitset clique search with greedy colouring, in degeneracy order.
// Reads a DIMACS graph, and prints the size of a maximum clique and the seconds that ordering and
// searching took.
#include <algorithm>
#include <chrono>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

namespace {

using Set = std::vector<uint64_t>;
using Matrix = std::vector<std::vector<char>>;

std::vector<size_t> degeneracy_order(const Matrix& adjacent) {
  const size_t size = adjacent.size();
  std::vector<size_t> degree(size);
  std::vector<size_t> order(size);
  for (size_t v = 0; v < size; ++v)
    degree[v] = std::count(adjacent[v].begin(), adjacent[v].end(), 1);
  for (size_t place = size; place-- > 0;) {
    const size_t lowest = std::min_element(degree.begin(), degree.end()) - degree.begin();
    order[place] = lowest;
    degree[lowest] = SIZE_MAX;
    for (size_t v = 0; v < size; ++v) degree[v] -= adjacent[lowest][v];
  }
  return order;
}

class Search {
 public:
  explicit Search(const Matrix& adjacent)
      : size_(adjacent.size()),
        words_((size_ + 63) / 64),
        rows_(size_ * words_),
        levels_(size_ + 2),
        rest_(words_),
        free_(words_) {
    const std::vector<size_t> order = degeneracy_order(adjacent);
    levels_[0].candidates.resize(words_);
    for (size_t a = 0; a < size_; ++a) {
      levels_[0].candidates[a / 64] |= uint64_t{1} << a % 64;
      for (size_t b = 0; b < size_; ++b) {
        rows_[a * words_ + b / 64] |= static_cast<uint64_t>(adjacent[order[a]][order[b]]) << b % 64;
      }
    }
  }

  size_t run() {
    expand(0);
    return best_;
  }

 private:
  struct Level {
    Set candidates;
    std::vector<std::pair<size_t, size_t>> coloured;
  };

  void colour(Level& level, size_t depth) {
    level.coloured.clear();
    rest_ = level.candidates;
    for (size_t colour = 1;
         std::any_of(rest_.begin(), rest_.end(), [](uint64_t w) { return w != 0; }); ++colour) {
      free_ = rest_;
      for (size_t i = 0, words = words_; i < words; ++i) {
        while (free_[i] != 0) {
          const size_t vertex = i * 64 + __builtin_ctzll(free_[i]);
          rest_[i] &= ~(uint64_t{1} << vertex % 64);
          free_[i] &= free_[i] - 1;
          const uint64_t* row = &rows_[vertex * words];
          for (size_t k = i; k < words; ++k) free_[k] &= ~row[k];
          if (depth + colour > best_) level.coloured.emplace_back(vertex, colour);
        }
      }
    }
  }

  void expand(size_t depth) {
    best_ = std::max(best_, depth);
    Level& level = levels_[depth];
    colour(level, depth);
    Set& next = levels_[depth + 1].candidates;
    next.resize(words_);
    for (auto at = level.coloured.rbegin();
         at != level.coloured.rend() && depth + at->second > best_; ++at) {
      for (size_t k = 0; k < words_; ++k)
        next[k] = level.candidates[k] & rows_[at->first * words_ + k];
      expand(depth + 1);
      level.candidates[at->first / 64] &= ~(uint64_t{1} << at->first % 64);
    }
  }

  size_t size_;
  size_t words_;
  Set rows_;
  std::vector<Level> levels_;
  Set rest_;
  Set free_;
  size_t best_ = 0;
};

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  std::ifstream in(argv[1]);
  std::string word;
  size_t a = 0;
  size_t b = 0;
  in >> word >> word >> a >> b;
  Matrix adjacent(a, std::vector<char>(a));
  while (in >> word >> a >> b) adjacent[a - 1][b - 1] = adjacent[b - 1][a - 1] = 1;
  const auto start = std::chrono::steady_clock::now();
  const size_t best = Search(adjacent).run();
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  std::cout << best << " " << std::fixed << elapsed.count() << "\n";
}
