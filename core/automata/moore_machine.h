// Deterministic automata whose moves are multi-terminal decision diagrams.
#pragma once

#include "core/algebra/diagrams.h"

namespace upto {

// States and outputs are numbers, whose meaning is the subclass's.
class MooreMachine {
 public:
  virtual ~MooreMachine() = default;

  virtual Diagrams& diagrams() = 0;
  // From each letter, a valuation of the variables, to the leaf whose value is the next state.
  virtual Diagram moves(std::uint32_t state) = 0;
  virtual std::uint32_t output(std::uint32_t state) = 0;

  // The state after the letter in which exactly `true_variables`, in rising order, are true.
  std::uint32_t next(std::uint32_t state, std::span<const Variable> true_variables) {
    const Diagram from_state = moves(state);
    return diagrams().value(diagrams().evaluate(from_state, true_variables));
  }
};

}  // namespace upto
