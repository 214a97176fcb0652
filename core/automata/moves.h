// Transitions as lists of moves, and configurations in disjunctive normal form.
#pragma once

#include <vector>

#include "core/automata/automaton.h"

namespace upto {

struct Move {
  Guard guard;
  Formula target;
};

// Moves whose disjunction is `transition`. Their guards may overlap.
std::vector<Move> moves_of(Automaton& automaton, Formula transition);

// Moves with distinct targets, whose guards partition the alphabet: what `transition` leaves
// uncovered goes to `false`.
std::vector<Move> normalised_moves_of(Automaton& automaton, Formula transition);

// The configuration that remains of `transition` once `letter` is read.
Formula read_letter(Automaton& automaton, Formula transition, Letter letter);

// The minimal conjunctions of leaves whose disjunction is `configuration`. Over finitely many
// states there are finitely many of them, which is not true of formulas.
std::vector<Formula> cubes_of(Automaton& automaton, Formula configuration);

// `configuration`, or where it is deeper than `depth`, the disjunction of its cubes. A search that
// passes each successor through this meets finitely many formulas.
Formula limit_depth(Automaton& automaton, Formula configuration, std::uint32_t depth);

}  // namespace upto
