#pragma once

#include "core/automata/nfa.h"
#include "core/base/stats.h"

namespace upto {

enum class Bisimulation { simple, greedy, counting };

// `greedy`, unless some states have so many moves that reading them again and again would cost more
// than keeping bags.
Bisimulation quickest_bisimulation(const Nfa& nfa, Algebra& algebra);

// The coarsest forward bisimulation of a symbolic NFA, its classes numbered in order of first
// members. Adds the splitters to `explored`, and counts `satisfiability_checks`.
StateMap bisimilar_states(const Nfa& nfa, Algebra& algebra, Bisimulation algorithm, Stats& stats);

}  // namespace upto
