#include "core/automata/membership.h"

#include "core/automata/run.h"
#include "core/automata/successors.h"

namespace upto {

// Stepping the configuration keeps nothing for each letter, but alternation can deepen it for ever.
bool accepts(Automaton& automaton, Formula configuration, std::span<const Letter> word) {
  const Formulas& formulas = automaton.formulas();
  const std::uint32_t deepest = formulas.depth(configuration) + 4;
  FlatMap<Formula> known;
  for (; !word.empty() && !is_constant(configuration); word = word.subspan(1)) {
    if (formulas.depth(configuration) > deepest) {
      return Run(automaton, configuration, word).holds(configuration);
    }
    configuration = successor_of(automaton, configuration, word.front(), known);
  }
  return formulas.accepts(configuration);
}

}  // namespace upto
