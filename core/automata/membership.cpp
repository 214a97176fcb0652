#include "core/automata/membership.h"

#include "core/automata/moves.h"
#include "core/automata/run.h"

namespace upto {
namespace {

Formula successor_of(Automaton& automaton, Formula configuration, Letter letter,
                     FlatMap<Formula>& known) {
  Formulas& formulas = automaton.formulas();
  const Formula plain = formula_at(node_of(configuration));
  automaton.budget().poll();
  const Formula successor = known.memoised(pair_key(plain.id, letter.id), [&] {
    if (formulas.is_leaf(plain)) {
      return read_letter(automaton, automaton.transition(plain), letter);
    }
    return formulas.rebuild(
        plain, [&](Formula part) { return successor_of(automaton, part, letter, known); });
  });
  return dual_if(is_dual(configuration), successor);
}

}  // namespace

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
