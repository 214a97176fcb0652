#pragma once

#include "core/automata/automaton.h"

namespace upto {

// An equivalent formula, in which each conjunct has been taken as true inside the others:
// A ∧ B ∧ ¬(A ∧ B ∧ C) becomes A ∧ B ∧ ¬C.
Formula simplified(Automaton& automaton, Formula configuration);

}  // namespace upto
