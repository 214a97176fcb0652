#include "core/automata/successors.h"

#include "core/automata/moves.h"

namespace upto {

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

}  // namespace upto
