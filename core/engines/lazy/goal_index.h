// The antichain itself: goals, found by the conjuncts that they have.
#pragma once

#include <span>
#include <vector>

#include "core/automata/automaton.h"

namespace upto {

// A conjunction that a counterexample's rest may satisfy. Its two parts are stepped apart, so that
// each is cached for all the goals that share it.
struct Goal {
  Formula cube = true_formula;  // of plain states
  Formula rest = true_formula;  // as a rule, the complement of a union
};

// A goal *covers* those that have all its conjuncts. Cubes form a trie, and each of its nodes
// lists the goals of that cube.
class GoalIndex {
 public:
  explicit GoalIndex(Automaton& automaton)
      : formulas_(automaton.formulas()), budget_(automaton.budget()) {}

  bool covers(const Goal& goal);

  // Forgets the goals of the same cube that this one covers, and returns their numbers.
  std::span<const std::uint32_t> insert(const Goal& goal, std::uint32_t number);

 private:
  static constexpr std::uint32_t none = 0xFFFFFFFF;

  struct Entry {
    std::uint64_t signature;  // a bit for each conjunct of `rest`
    Formula rest;
    std::uint32_t number;
  };

  std::span<const Formula> conjuncts_of(const Formula& formula) const;
  Entry entry_of(Formula rest, std::uint32_t number) const;
  bool is_weaker(const Entry& weak, const Entry& strong) const;
  bool covers_below(std::uint32_t node, std::span<const Formula> leaves, const Entry& wanted);

  const Formulas& formulas_;
  Budget& budget_;
  FlatMap<std::uint32_t> children_;
  std::vector<std::vector<Entry>> entries_{1};
  std::vector<std::uint32_t> covered_;
};

}  // namespace upto
