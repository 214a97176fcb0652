#include "core/engines/sat/circuit.h"

#include <algorithm>

namespace upto {
namespace {

std::vector<Formula> conjuncts_of(const Formulas& formulas, Formula formula) {
  if (formulas.kind(formula) != Formulas::Kind::conjunction) {
    return {formula};
  }
  const Operands operands = formulas.operands(formula);
  return {operands.begin(), operands.end()};
}

}  // namespace

Circuit::Circuit(Automaton& automaton, Formula goal, Inputs inputs)
    : automaton_(automaton),
      formulas_(automaton.formulas()),
      letters_(inputs == Inputs::bits
                   ? LetterCode::of(automaton.algebra(), gates_)
                   : std::make_unique<GuardInputs>(automaton.algebra(), gates_)) {
  for (const Formula conjunct : conjuncts_of(formulas_, goal)) {
    if (persists(conjunct)) {
      persistent_.push_back(conjunct);
      known_wire(conjunct) = negated_if(is_dual(conjunct), true_wire);
    } else {
      goal_.push_back(formulas_.is_leaf(conjunct) ? wire_of(conjunct) : add_latch(conjunct));
    }
  }
  std::ranges::sort(goal_);

  std::vector<Wire> rules;
  for (const Formula conjunct : persistent_) {
    rules.push_back(wire_of(automaton_.transition(conjunct)));
  }
  constraint_ = gates_.conjoin(rules);
  gates_.use(constraint_);

  for (std::size_t number = 0; number < latches_.size(); ++number) {
    const Wire transition = wire_of(automaton_.transition(latches_[number].configuration));
    gates_.use(transition);
    latches_[number].transition = transition;
  }
}

bool Circuit::persists(Formula conjunct) {
  automaton_.budget().poll();
  if (!formulas_.is_leaf(conjunct) || !formulas_.accepts(conjunct)) {
    return false;
  }
  const std::vector<Formula> asked = conjuncts_of(formulas_, automaton_.transition(conjunct));
  return std::ranges::find(asked, conjunct) != asked.end();
}

Wire Circuit::add_latch(Formula configuration) {
  const auto number = static_cast<std::uint32_t>(latches_.size());
  latches_.push_back({configuration, {}, formulas_.accepts(configuration)});
  latch_wires_.push_back(gates_.add_source(Gates::Kind::latch, number));
  return latch_wires_.back();
}

Wire& Circuit::known_wire(Formula formula) {
  if (node_of(formula) >= wires_.size()) {
    wires_.resize(formulas_.node_count());
  }
  return wires_[node_of(formula)];
}

Wire Circuit::wire_of(Formula formula) {
  automaton_.budget().poll();
  if (!known_wire(formula).valid()) {
    const Wire made = make_wire(formula_at(node_of(formula)));
    known_wire(formula) = made;
  }
  return negated_if(is_dual(formula), known_wire(formula));
}

Wire Circuit::make_wire(Formula plain) {
  if (formulas_.kind(plain) == Formulas::Kind::state) {
    return add_latch(plain);
  }
  if (formulas_.kind(plain) == Formulas::Kind::guard) {
    return letters_->wire_of(formulas_.guard_in(plain));
  }
  const std::size_t base = stack_.size();
  for (const Formula operand : formulas_.operands(plain)) {
    const Wire wire = wire_of(operand);
    stack_.push_back(wire);
  }
  const Wire all = gates_.conjoin(std::span(stack_).subspan(base));
  stack_.resize(base);
  return all;
}

bool Circuit::accepts_all(std::span<const Wire> latches) const {
  return std::ranges::all_of(latches, [&](Wire latch) { return accepts(latch); });
}

Formula Circuit::under_constraint(Formula invariant) const {
  return formulas_.disjoin(dual(formulas_.conjoin(persistent_)), invariant);
}

}  // namespace upto
