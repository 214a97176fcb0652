// Small random alternating automata over the letters a, b and c, with a slow reference for them.
#pragma once

#include <optional>
#include <random>
#include <string>
#include <vector>

#include "core/automata/language.h"

namespace upto::testing {

// A positive formula: a state, or a connective. Without operands, that is a constant.
struct StateFormula {
  // `states` has a bit for each true state.
  bool holds(unsigned states) const;
  std::string text() const;

  int state = -1;
  bool is_conjunction = false;
  std::vector<StateFormula> operands;
};

class RandomAutomaton {
 public:
  static constexpr std::string_view letters = "abc";

  RandomAutomaton(std::mt19937& random, int states);

  LanguagePointer language(Budget& budget) const;
  bool accepts(std::string_view word) const { return initial_.holds(accepting_states(word)); }

  // The length of a shortest word for which `wanted(in first, in second)` holds, if there is one.
  // It visits every pair of sets of states that accept some word.
  static std::optional<std::size_t> shortest_word(const RandomAutomaton& first,
                                                  const RandomAutomaton& second,
                                                  bool (*wanted)(bool, bool));

 private:
  struct Transition {
    int from;
    std::string letters;
    StateFormula to;
  };

  unsigned accepting_states(std::string_view word) const;
  unsigned before(char letter, unsigned states) const;

  int states_;
  unsigned final_states_;
  StateFormula initial_;
  std::vector<Transition> transitions_;
};

// Every word over `letters` of up to `longest` letters.
std::vector<std::string> words_up_to(std::size_t longest,
                                     std::string_view letters = RandomAutomaton::letters);

}  // namespace upto::testing
