// The antichain itself: goals, found by the demands that they make.
#pragma once

#include <span>
#include <vector>

#include "core/engines/lazy/demands.h"

namespace upto {

// A conjunction that a counterexample's rest may satisfy. Its two parts are stepped apart, so that
// each is cached for all the goals that share it.
struct Goal {
  Conjunction cube;  // of plain states
  Conjunction rest;  // as a rule, the complement of a union
};

// A goal *covers* those that imply it. The subjects of cubes form a trie, and each of its nodes
// lists the goals of those subjects.
class GoalIndex {
 public:
  explicit GoalIndex(Budget& budget) : budget_(budget) {}

  bool covers(const Goal& goal) { return covers_below(0, goal.cube.demands, goal); }

  // Forgets the goals of the same node that this one covers, and returns their numbers.
  // Goals are numbered from 0, in the order of their insertion.
  std::span<const std::uint32_t> insert(const Goal& goal);

  const Goal& operator[](std::uint32_t number) const { return goals_[number]; }

 private:
  struct Entry {
    std::uint64_t signature;  // of `rest`
    std::uint32_t number;
  };

  bool covers_below(std::uint32_t node, std::span<const Demand> demands, const Goal& goal);
  bool implies(const Goal& stronger, const Goal& weaker);

  Budget& budget_;
  std::vector<Goal> goals_;
  FlatMap<std::uint32_t> children_;
  std::vector<std::vector<Entry>> entries_{1};
  std::vector<std::uint32_t> covered_;
};

}  // namespace upto
