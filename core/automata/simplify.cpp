#include "core/automata/simplify.h"

namespace upto {
namespace {

constexpr int most_rounds = 4;

// A conjunct is replaced only strictly inside another, so no two can vouch for each other.
class Context {
 public:
  Context(Automaton& automaton, Formula conjunction)
      : formulas_(automaton.formulas()), budget_(automaton.budget()) {
    for (const Formula conjunct : formulas_.operands(conjunction)) {
      known_.insert(node_of(conjunct), constant_formula(!is_dual(conjunct)));
    }
  }

  Formula inside(Formula formula) {
    budget_.poll();
    if (formulas_.is_leaf(formula)) {
      return formula;
    }
    return formulas_.rebuild(formula, [&](Formula operand) {
      const Formula plain = formula_at(node_of(operand));
      const Formula value = known_.memoised(node_of(plain), [&] { return inside(plain); });
      return dual_if(is_dual(operand), value);
    });
  }

 private:
  Formulas& formulas_;
  Budget& budget_;
  FlatMap<Formula> known_;
};

}  // namespace

Formula simplified(Automaton& automaton, Formula configuration) {
  Formulas& formulas = automaton.formulas();
  for (int round = 0; round < most_rounds; ++round) {
    if (is_dual(configuration) || formulas.depth(configuration) < 2) {
      break;
    }
    Context context(automaton, configuration);
    const Formula simpler =
        formulas.rebuild(configuration, [&](Formula conjunct) { return context.inside(conjunct); });
    if (std::exchange(configuration, simpler) == simpler) {
      break;
    }
  }
  return configuration;
}

}  // namespace upto
