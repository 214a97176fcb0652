// A nondeterministic automaton as flat tables, and the operations that ignore what labels mean.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/algebra/algebra.h"

namespace upto {

using StateList = std::vector<std::uint32_t>;

inline constexpr std::uint32_t no_state = 0xFFFFFFFF;

// In a *symbolic* NFA each label is a satisfiable guard's id. A stored automaton numbers its own
// labels, and the inclusion engines number classes of letters.
struct Nfa {
  struct Move {
    Guard guard() const { return {label}; }
    bool operator==(const Move&) const = default;

    std::uint32_t label;
    std::uint32_t target;
  };

  struct Edge {
    std::uint32_t source;
    Move move;
  };

  // Replaces all moves, once `accepting` has its full size. Each state's keep their order.
  void set_moves(std::span<const Edge> edges, Budget& budget);
  // Gives the moves appended since the last call to the next state.
  void close_row() { row_starts.push_back(static_cast<std::uint32_t>(moves.size())); }
  // Orders each state's moves by label and target, and drops repeats.
  void sort_moves(Budget& budget);

  std::uint32_t size() const { return static_cast<std::uint32_t>(accepting.size()); }
  std::span<const Move> moves_from(std::uint32_t state) const {
    return {moves.data() + row_starts[state], moves.data() + row_starts[state + 1]};
  }

  StateList initial;
  std::vector<std::uint8_t> accepting;
  std::vector<std::uint32_t> row_starts = {0};
  std::vector<Move> moves;
};

// Sends each state to one of `count` new ones, or drops it.
struct StateMap {
  static StateMap identity(std::uint32_t count);

  // Sorted and distinct.
  StateList image_of(std::span<const std::uint32_t> states) const;
  // This map, then `next`.
  StateMap then(const StateMap& next) const;

  StateList image;  // `no_state` where dropped
  std::uint32_t count = 0;
};

// The automaton of the mirrored words.
Nfa reversed(const Nfa& nfa, Budget& budget);

// For each state, the length of the shortest word that it accepts, or `no_state`.
std::vector<std::uint32_t> distances_to_acceptance(const Nfa& nfa, Budget& budget);

// Keeps the states that have a distance.
StateMap live_states(std::span<const std::uint32_t> distances);

// Each new state takes the moves of the first old one sent to it, so those sent to one state
// must simulate each other.
Nfa quotient(const Nfa& nfa, const StateMap& map, Budget& budget);

// Only the states that lie on a path from an initial state to an accepting one.
Nfa trimmed(const Nfa& nfa, Budget& budget);

// The same language of each state, where `silent` lists moves that read nothing.
Nfa without_silent_moves(const Nfa& nfa, std::span<const Nfa::Edge> silent, Budget& budget);

// Of a symbolic NFA: leaves one move between any two states, and sorts the moves.
void join_parallel_moves(Nfa& nfa, Algebra& algebra);

// Of a symbolic NFA: numbers its labels from 0, and returns the guard of each.
std::vector<Guard> renumber_labels(Nfa& nfa, Budget& budget);

}  // namespace upto
