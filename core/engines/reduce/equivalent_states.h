#pragma once

#include <vector>

#include "core/automata/automaton.h"
#include "core/base/stats.h"

namespace upto {

// An s-AFA in terms of another's leaves, a state and its dual being two, with new transitions.
struct ReducedAfa {
  Formula initial;
  std::vector<Formula> states;
  std::vector<Formula> transitions;  // by state
};

// Keeps one state of each language, and none that accepts no word or every word.
ReducedAfa merge_equivalent_states(Automaton& automaton, Formula configuration, Stats& stats);

}  // namespace upto
