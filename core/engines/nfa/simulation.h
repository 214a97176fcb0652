#pragma once

#include "core/engines/nfa/bits.h"
#include "core/engines/nfa/letter_nfa.h"

namespace upto {

// A preorder on states, as a matrix of bits: each state's row holds those that simulate it.
class Simulation {
 public:
  // The largest forward simulation. The first is far faster; the second takes a symbolic NFA, and
  // needs no letter classes.
  static Simulation of(const LetterNfa& nfa, Budget& budget);
  static Simulation of_symbolic(const Nfa& nfa, Algebra& algebra);

  bool is_below(std::uint32_t lower, std::uint32_t upper) const {
    return has_bit(row(lower), upper);
  }
  template <typename Visit>
  void for_each_above(std::uint32_t state, Visit&& visit) const {
    for_each_bit(row(state), words_, visit);
  }

  // Merges the states that simulate each other, numbering them in order of first members.
  StateMap equivalence(Budget& budget) const;
  // The partial order on the images of that map.
  Simulation on_classes(const StateMap& classes, Budget& budget) const;

  std::uint32_t size() const { return size_; }

 private:
  friend class SimulationRefinement;

  Simulation(std::uint32_t size, Budget& budget);
  BitWord* row(std::uint32_t state) { return bits_.data() + state * words_; }
  const BitWord* row(std::uint32_t state) const { return bits_.data() + state * words_; }

  std::uint32_t size_;
  std::size_t words_;
  std::vector<BitWord> bits_;
};

}  // namespace upto
