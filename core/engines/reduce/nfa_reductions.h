// Reductions of trimmed symbolic NFAs. Each keeps the language, and gives such an NFA again.
#pragma once

#include "core/engines/reduce/bisimulation.h"

namespace upto {

Nfa reduce_by_bisimulation(const Nfa& nfa, Algebra& algebra, Bisimulation algorithm, Stats& stats);

// Merges the states that simulate each other, and drops each move, or initial state, that has a
// sibling which simulates it.
Nfa reduce_by_simulation(const Nfa& nfa, Algebra& algebra, Stats& stats);

// The minimal deterministic automaton, without its rejecting sink.
Nfa minimise(const Nfa& nfa, Algebra& algebra, Stats& stats);

// Bisimulation and then, within a bound on its work, simulation; forwards, and backwards.
Nfa reduce_both_ways(const Nfa& nfa, Algebra& algebra, Stats& stats);

}  // namespace upto
