#pragma once

#include <vector>

#include "core/automata/automaton.h"

namespace upto {

// Bounds on the lengths of configurations, from those of their states.
class LengthBounds {
 public:
  explicit LengthBounds(Automaton& automaton) : automaton_(automaton) {}

  Lengths of(Formula configuration);

  // Whether the bounds alone show that it accepts nothing.
  bool rule_out(Formula configuration) {
    const Lengths lengths = of(configuration);
    return lengths.shortest > lengths.longest;
  }

 private:
  Automaton& automaton_;
  FlatMap<Lengths> known_;
};

}  // namespace upto
