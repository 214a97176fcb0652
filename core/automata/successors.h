#pragma once

#include "core/automata/automaton.h"

namespace upto {

// What remains of `configuration` after one letter. `known` remembers that of each subformula.
// Unlike a Stepper it needs no letter classes, so it suits words that are given.
Formula successor_of(Automaton& automaton, Formula configuration, Letter letter,
                     FlatMap<Formula>& known);

}  // namespace upto
