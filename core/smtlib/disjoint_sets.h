#pragma once

#include <numeric>
#include <vector>

namespace upto::smt {

class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count) : parents_(count) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  // The least member of its set.
  std::size_t find(std::size_t member) {
    while (parents_[member] != member) {
      member = parents_[member] = parents_[parents_[member]];
    }
    return member;
  }

  // Says whether they were apart.
  bool unite(std::size_t left, std::size_t right) {
    const std::size_t first = find(left);
    const std::size_t second = find(right);
    parents_[std::max(first, second)] = std::min(first, second);
    return first != second;
  }

 private:
  std::vector<std::size_t> parents_;
};

}  // namespace upto::smt
