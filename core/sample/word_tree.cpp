#include "core/sample/word_tree.h"

#include "core/algebra/range_algebra.h"
#include "core/engines/search.h"

namespace upto {
namespace {

constexpr std::uint32_t deepest_configuration = 6;

}  // namespace

// States for the words of a configuration that start with a letter of some guard.
class WordTree::Narrowings final : public StateSource {
 public:
  explicit Narrowings(Automaton& automaton) : automaton_(automaton) {}

  Formula add(Formula configuration, Guard first) {
    transitions_.push_back(automaton_.formulas().move(first, automaton_.transition(configuration)));
    return automaton_.add_state(*this, static_cast<std::uint32_t>(transitions_.size() - 1), false);
  }

  Origin origin() const override { return Origin::expression; }
  Formula expand(std::uint32_t key) override { return transitions_[key]; }

 private:
  Automaton& automaton_;
  std::vector<Formula> transitions_;
};

WordTree::WordTree(Automaton& automaton)
    : automaton_(automaton),
      algebra_(automaton.algebra()),
      stepper_(automaton),
      narrowings_(automaton.add_source<Narrowings>(automaton)),
      has_ranges_(dynamic_cast<RangeAlgebra*>(&algebra_) != nullptr) {}

std::optional<std::size_t> WordTree::distance(Formula configuration) {
  if (automaton_.formulas().accepts(configuration)) {
    return 0;
  }
  if (const std::optional<std::size_t> known = nodes_[configuration].distance) {
    return known;
  }
  const std::optional<Branch> nearest = branch(configuration, 0);
  return nearest ? std::optional(nearest->distance + 1) : std::nullopt;
}

std::optional<WordTree::Branch> WordTree::branch(Formula configuration, std::size_t index) {
  algebra_.budget().poll();
  Node& node = nodes_[configuration];
  while (node.branches.size() <= index && node.unexplored != no_letter) {
    add_branch(configuration, node);
  }
  return index < node.branches.size() ? std::optional(node.branches[index]) : std::nullopt;
}

void WordTree::add_branch(Formula configuration, Node& node) {
  const auto add = [&](Letter first, std::size_t length) {
    const Move move = move_on(configuration, first);
    node.branches.push_back(
        {algebra_.conjoin(node.unexplored, move.guard), move.target, length - 1});
    node.unexplored = algebra_.subtract(node.unexplored, move.guard);
  };
  if (node.branches.empty() && has_ranges_) {
    node.unexplored = no_letter;
    for (const Move& move : moves(configuration)) {
      node.unexplored = algebra_.disjoin(node.unexplored, move.guard);
    }
  }
  if (node.branches.empty() && node.first_letter.valid()) {
    add(node.first_letter, node.distance.value());
    return;
  }
  const bool is_whole = node.branches.empty() && !automaton_.formulas().accepts(configuration);
  const std::optional<Word> word =
      shortest_word(is_whole ? configuration : narrowings_.add(configuration, node.unexplored));
  if (!word) {
    node.unexplored = no_letter;
    return;
  }
  add(word->front(), word->size());
  remember_shortest(node.branches.back().target, std::span(*word).subspan(1));
}

std::optional<Word> WordTree::shortest_word(Formula configuration) {
  Stats stats;
  return search(
      {automaton_, stepper_, Problem::Relation::subset, configuration, false_formula, true}, "auto",
      stats);
}

// Each suffix of a shortest word is a shortest word of what its prefix leads to.
void WordTree::remember_shortest(Formula configuration, std::span<const Letter> word) {
  for (; !word.empty(); word = word.subspan(1)) {
    algebra_.budget().poll();
    Node& node = nodes_[configuration];
    if (node.distance) {
      return;
    }
    node.distance = word.size();
    node.first_letter = word.front();
    configuration = move_on(configuration, word.front()).target;
  }
}

const std::vector<Move>& WordTree::moves(Formula configuration) {
  std::optional<std::vector<Move>>& known = nodes_[configuration].moves;
  if (!known) {
    std::vector<Move> all = normalised_moves_of(automaton_, automaton_.transition(configuration));
    for (Move& move : all) {
      move.target = limit_depth(automaton_, move.target, deepest_configuration);
    }
    std::erase_if(all, [](const Move& move) { return move.target == false_formula; });
    known = std::move(all);
  }
  return *known;
}

Move WordTree::move_on(Formula configuration, Letter letter) {
  if (has_ranges_) {
    for (const Move& move : moves(configuration)) {
      algebra_.budget().poll();
      if (algebra_.contains(move.guard, letter)) {
        return move;
      }
    }
  }
  const Formulas& formulas = automaton_.formulas();
  const Formula transition = automaton_.transition(configuration);
  Guard alike = any_letter;
  for (const Formula leaf : formulas.leaves(transition)) {
    if (formulas.kind(leaf) == Formulas::Kind::guard) {
      const Guard guard = formulas.guard_in(leaf);
      alike = algebra_.contains(guard, letter) ? algebra_.conjoin(alike, guard)
                                               : algebra_.subtract(alike, guard);
    }
  }
  const Formula target = read_letter(automaton_, transition, letter);
  return {alike, limit_depth(automaton_, target, deepest_configuration)};
}

}  // namespace upto
