#include "core/engines/engine.h"

#include "core/automata/simplify.h"

namespace upto {

Formula Problem::difference() const {
  Formulas& formulas = automaton.formulas();
  const Formula only_left = simplified(automaton, formulas.conjoin(left, dual(right)));
  if (relation == Relation::subset) {
    return only_left;
  }
  return formulas.disjoin(only_left, simplified(automaton, formulas.conjoin(right, dual(left))));
}

std::pair<Formula, Formula> Problem::as_equality() const {
  return {relation == Relation::equal ? left : automaton.formulas().disjoin(left, right), right};
}

}  // namespace upto
