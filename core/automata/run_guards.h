#pragma once

#include "core/automata/automaton.h"

namespace upto {

// Like `widen`, for a guarded string. Each guard keeps its letter's action, and unless that takes
// much work to find, no condition can be weakened: each test that it mentions matters.
std::vector<Guard> widen_run(Automaton& automaton, Formula configuration,
                             std::span<const Letter> run);

}  // namespace upto
