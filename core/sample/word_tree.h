// The words of configurations as a tree, grown only where somebody looks.
#pragma once

#include <optional>
#include <unordered_map>

#include "core/automata/moves.h"
#include "core/automata/stepper.h"

namespace upto {

// The engines find each branch as the start of a shortest word, so whatever they can decide can be
// sampled, however large its deterministic automaton is. All atoms must exist already.
class WordTree {
 public:
  struct Branch {
    Guard guard;
    Formula target;
    std::size_t distance;  // of the target
  };

  explicit WordTree(Automaton& automaton);

  // The length of a shortest word, if there is any.
  std::optional<std::size_t> distance(Formula configuration);

  // The branches that lead to some word, the nearest first. Their guards are disjoint.
  std::optional<Branch> branch(Formula configuration, std::size_t index);

  // The letters that lead where `letter` does, or some of them; and where that is.
  Move move_on(Formula configuration, Letter letter);
  // All moves but those to `false`, with disjoint guards. Propositions can make very many.
  const std::vector<Move>& moves(Formula configuration);

 private:
  class Narrowings;

  struct Node {
    std::vector<Branch> branches;
    Guard unexplored = any_letter;
    std::optional<std::vector<Move>> moves;
    // From a shortest word, once one is known.
    std::optional<std::size_t> distance;
    Letter first_letter;
  };

  void add_branch(Formula configuration, Node& node);
  std::optional<Word> shortest_word(Formula configuration);
  void remember_shortest(Formula configuration, std::span<const Letter> word);

  Automaton& automaton_;
  Algebra& algebra_;
  Stepper stepper_;
  Narrowings& narrowings_;
  bool has_ranges_;
  std::unordered_map<Formula, Node> nodes_;
};

}  // namespace upto
