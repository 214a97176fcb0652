// The run of an alternating automaton on one word: which states accept which suffix.
#pragma once

#include <span>
#include <vector>

#include "core/automata/automaton.h"

namespace upto {

// A pass forwards finds the states that matter at each position, and a pass backwards finds
// their values, so no formula grows with the word.
class Run {
 public:
  Run(Automaton& automaton, Formula configuration, std::span<const Letter> word);

  // Makes `holds` speak of the suffix from `position`, which is 0 at first.
  void move_to(std::size_t position);

  // Whether a configuration accepts that suffix. States that the run does not pass through there
  // count as false, and so do their duals.
  bool holds(Formula configuration);

 private:
  struct Visit {
    Formula leaf;
    Formula successor;
    bool value = false;
  };

  void visit(Formula configuration);
  void start_marking();
  std::span<Visit> visits_at(std::size_t position);

  Automaton& automaton_;
  Formulas& formulas_;
  std::vector<Visit> visits_;
  std::vector<std::size_t> starts_;
  // By formula: twice the round in which it was marked, plus its value.
  std::vector<std::uint64_t> marks_;
  std::uint64_t round_ = 0;
};

}  // namespace upto
