// State reduction for alternating automata: the coarsest partition in which the states of a block
// agree on acceptance and, with each block read as one state, on their successors.
#pragma once

#include <vector>

#include "core/engines/engine.h"

namespace upto {

class TwinStates {
 public:
  // Expands all that the two sides can reach.
  explicit TwinStates(const Problem& problem);

  // The same language, with each state replaced by the first of its block.
  Formula merged(Formula configuration);
  // The equations that `merged` relies on. They are inductive by themselves.
  Formula equations();

 private:
  bool refine();

  Automaton& automaton_;
  Formulas& formulas_;
  Stepper& stepper_;
  std::vector<Formula> leaves_;
  std::vector<Formula> first_twins_;  // by state
  FlatMap<Formula> merged_;
};

}  // namespace upto
