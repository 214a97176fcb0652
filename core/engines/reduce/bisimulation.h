#pragma once

#include "core/automata/nfa.h"
#include "core/base/stats.h"

namespace upto {

enum class Bisimulation { simple, greedy, counting };

// The coarsest forward bisimulation of a symbolic NFA, its classes numbered in order of first
// members. Adds the splitters to `explored`, and counts `satisfiability_checks`.
StateMap bisimilar_states(const Nfa& nfa, Algebra& algebra, Bisimulation algorithm, Stats& stats);

}  // namespace upto
