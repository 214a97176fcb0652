// Alternating automata, written out state by state.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/automata/language.h"

namespace upto {

struct AutomatonText {
  struct Transition {
    std::string from;
    Value guard;
    std::string to;
    LanguagePointer language;  // over words, this may stand in the place of `guard`
  };

  Alphabet alphabet;
  std::string initial;
  std::vector<std::string> final_states;
  std::vector<Transition> transitions;
};

// Errors have pointers such as "/transitions/3/guard", some of them only when it is built.
LanguagePointer parse_automaton(AutomatonText text, Budget& budget);

// Another configuration of an automaton that has named states, sharing those states.
LanguagePointer parse_configuration(std::string_view formula, const LanguagePointer& automaton,
                                    Budget& budget);

}  // namespace upto
