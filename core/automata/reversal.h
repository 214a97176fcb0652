#pragma once

#include "core/automata/automaton.h"

namespace upto {

// The mirror image of any configuration. All of its states are expanded now; those of the result,
// which can be exponentially many, are made lazily.
Formula reversed_configuration(Automaton& automaton, Formula configuration);

}  // namespace upto
