// Plain membership, which shares no cache with the engines, and so can check them.
#pragma once

#include "core/automata/automaton.h"

namespace upto {

// Takes time linear in the word's length.
bool accepts(Automaton& automaton, Formula configuration, std::span<const Letter> word);

// Guards, one for each letter of an accepted `word`, such that every word that fits them is
// accepted too.
std::vector<Guard> widen(Automaton& automaton, Formula configuration, std::span<const Letter> word);

}  // namespace upto
