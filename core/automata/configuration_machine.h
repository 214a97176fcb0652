// An s-AFA, determinised on the fly by combining its states' diagrams point by point.
#pragma once

#include <memory>

#include "core/algebra/guarded_string_algebra.h"
#include "core/automata/automaton.h"
#include "core/automata/moore_machine.h"

namespace upto {

// States are configurations, and a state's output says whether it accepts.
class ConfigurationMachine : public MooreMachine {
 public:
  // Unless the algebra's guards are diagrams, the variables spell the number of a class of
  // letters. Throws `unsupported` where those are too many.
  explicit ConfigurationMachine(Automaton& automaton);

  // So numbered that `false` and `true` are the Boolean leaves.
  static std::uint32_t state_of(Formula configuration) { return dual(configuration).id; }
  static Formula configuration_of(std::uint32_t state) { return dual(Formula{state}); }

  Diagrams& diagrams() override { return diagrams_; }
  Diagram moves(std::uint32_t state) override;
  std::uint32_t output(std::uint32_t state) override;

  Letter letter(std::span<const Variable> true_variables);
  // Letters that make one of two states with different outputs accept, and the other reject.
  virtual Word ending(std::uint32_t /*left*/, std::uint32_t /*right*/) { return {}; }

 private:
  Diagram diagram_of_guard(Guard guard);
  Diagram classes_inside(Guard guard, Variable bit, std::size_t prefix);
  Diagram diagram_of_transition(Formula transition);
  Formula transition_of(Formula leaf);
  Diagram moves_of_configuration(Formula configuration);
  Diagram combine(bool is_union, Diagram left, Diagram right);
  template <typename Convert>
  Diagram fold(Formula compound, std::size_t first, std::size_t end, Convert&& convert);

  Automaton& automaton_;
  Formulas& formulas_;
  DiagramAlgebra* diagram_algebra_;
  std::unique_ptr<Diagrams> own_diagrams_;
  Diagrams& diagrams_;
  std::vector<Letter> classes_;
  Variable class_bits_ = 0;
  Diagrams::Memo transitions_;
  Diagrams::Memo configurations_;
  Diagrams::Memo unions_;
  Diagrams::Memo intersections_;
};

// The same for configurations that accept only guarded strings. No move reads a closing letter:
// a state's output is the handle of the condition under which a run may end there.
class RunMachine final : public ConfigurationMachine {
 public:
  RunMachine(Automaton& automaton, GuardedStringAlgebra& algebra)
      : ConfigurationMachine(automaton), algebra_(algebra) {}

  Diagram moves(std::uint32_t state) override;
  std::uint32_t output(std::uint32_t state) override;
  Word ending(std::uint32_t left, std::uint32_t right) override;

 private:
  GuardedStringAlgebra& algebra_;
  Diagrams::Memo acceptances_;
};

}  // namespace upto
