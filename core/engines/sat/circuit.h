// An s-AFA as a sequential circuit.
//
// A latch says whether its state accepts the rest of the word. It starts, at the word's end, with
// the state's acceptance, and is computed from one letter and the latches after that letter.
//
// A conjunct of the goal that accepts, and asks for itself again after every letter, as G does,
// holds all along every counterexample. It needs no latch: its transition is a *constraint* on
// every step. A specification's hundreds of rules so become plain clauses.
#pragma once

#include <memory>
#include <vector>

#include "core/automata/automaton.h"
#include "core/engines/sat/letter_code.h"

namespace upto {

class Circuit {
 public:
  enum class Inputs { bits, guards };

  // Expands every state that `goal` reaches.
  Circuit(Automaton& automaton, Formula goal, Inputs inputs);

  const Gates& gates() const { return gates_; }
  LetterCode& letters() const { return *letters_; }
  std::span<const Wire> latches() const { return latch_wires_; }
  // Latches, under their signs, that are all true exactly where the goal accepts.
  std::span<const Wire> goal() const { return goal_; }
  Wire constraint() const { return constraint_; }

  // These take a latch under either sign.
  Wire transition(Wire latch) const {
    return negated_if(is_negated(latch), entry(latch).transition);
  }
  Formula configuration(Wire latch) const {
    return dual_if(is_negated(latch), entry(latch).configuration);
  }
  bool accepts(Wire latch) const { return entry(latch).accepts != is_negated(latch); }
  bool accepts_all(std::span<const Wire> latches) const;

  // From an invariant of the circuit to one of the automaton.
  Formula under_constraint(Formula invariant) const;

 private:
  struct Latch {
    Formula configuration;  // a state, or a conjunct of the goal
    Wire transition;
    bool accepts;
  };

  const Latch& entry(Wire latch) const { return latches_[gates_.number(latch)]; }
  bool persists(Formula conjunct);
  Wire add_latch(Formula configuration);
  Wire& known_wire(Formula formula);
  Wire wire_of(Formula formula);
  Wire make_wire(Formula plain);

  Automaton& automaton_;
  Formulas& formulas_;
  Gates gates_;
  std::unique_ptr<LetterCode> letters_;
  std::vector<Latch> latches_;
  std::vector<Wire> latch_wires_;
  std::vector<Wire> goal_;
  std::vector<Formula> persistent_;
  Wire constraint_;
  std::vector<Wire> wires_;  // by the node of a formula
  std::vector<Wire> stack_;
};

}  // namespace upto
