#include "tests/support/random_automata.h"

#include <algorithm>
#include <set>

#include "core/syntax/automaton_text.h"

namespace upto::testing {
namespace {

StateFormula random_formula(std::mt19937& random, int states, int depth) {
  const unsigned roll = random() % 20;
  if (roll == 0) {
    return {.is_conjunction = random() % 2 == 0};
  }
  if (depth == 0 || roll < 10) {
    return {.state = static_cast<int>(random() % states)};
  }
  StateFormula formula{.is_conjunction = random() % 2 == 0};
  for (unsigned count = 2 + random() % 4 / 3; count > 0; --count) {
    formula.operands.push_back(random_formula(random, states, depth - 1));
  }
  return formula;
}

std::string name_of_state(int state) {
  return "q" + std::to_string(state);
}

}  // namespace

bool StateFormula::holds(unsigned states) const {
  const auto operand_holds = [&](const StateFormula& operand) { return operand.holds(states); };
  if (state >= 0) {
    return (states >> state & 1) != 0;
  }
  return is_conjunction ? std::ranges::all_of(operands, operand_holds)
                        : std::ranges::any_of(operands, operand_holds);
}

std::string StateFormula::text() const {
  if (state >= 0) {
    return name_of_state(state);
  }
  if (operands.empty()) {
    return is_conjunction ? "true" : "false";
  }
  std::string written = is_conjunction ? "(and" : "(or";
  for (const StateFormula& operand : operands) {
    written += " " + operand.text();
  }
  return written + ")";
}

RandomAutomaton::RandomAutomaton(std::mt19937& random, int states)
    : states_(states),
      final_states_(random() % (1U << states)),
      initial_(random_formula(random, states, 1)) {
  const std::vector<std::string> guards = {"a", "b", "c", "ab", "ac", "bc", "abc"};
  for (int from = 0; from < states; ++from) {
    for (unsigned count = 1 + random() % 3; count > 0; --count) {
      transitions_.push_back(
          {from, guards[random() % guards.size()], random_formula(random, states, 2)});
    }
  }
}

LanguagePointer RandomAutomaton::language(Budget& budget) const {
  AutomatonText text{.alphabet = {.kind = Alphabet::Kind::symbols, .names = {"a", "b", "c"}},
                     .initial = initial_.text()};
  for (int state = 0; state < states_; ++state) {
    if ((final_states_ >> state & 1) != 0) {
      text.final_states.push_back(name_of_state(state));
    }
  }
  for (const Transition& transition : transitions_) {
    Value guard = Value::list({});
    for (const char letter : transition.letters) {
      guard.items.push_back(Value::of({letter}));
    }
    text.transitions.push_back({name_of_state(transition.from), guard, transition.to.text()});
  }
  return parse_automaton(std::move(text), budget);
}

unsigned RandomAutomaton::before(char letter, unsigned states) const {
  unsigned earlier = 0;
  for (const Transition& transition : transitions_) {
    if (transition.letters.find(letter) != std::string::npos && transition.to.holds(states)) {
      earlier |= 1U << transition.from;
    }
  }
  return earlier;
}

unsigned RandomAutomaton::accepting_states(std::string_view word) const {
  return word.empty() ? final_states_ : before(word[0], accepting_states(word.substr(1)));
}

std::optional<std::size_t> RandomAutomaton::shortest_word(const RandomAutomaton& first,
                                                          const RandomAutomaton& second,
                                                          bool (*wanted)(bool, bool)) {
  std::vector layer{std::pair(first.final_states_, second.final_states_)};
  std::set seen(layer.begin(), layer.end());
  for (std::size_t length = 0; !layer.empty(); ++length) {
    for (const auto& [left, right] : std::exchange(layer, {})) {
      if (wanted(first.initial_.holds(left), second.initial_.holds(right))) {
        return length;
      }
      for (const char letter : letters) {
        const std::pair next(first.before(letter, left), second.before(letter, right));
        if (seen.insert(next).second) {
          layer.push_back(next);
        }
      }
    }
  }
  return std::nullopt;
}

std::vector<std::string> words_up_to(std::size_t longest, std::string_view letters) {
  std::vector<std::string> words{""};
  for (std::size_t next = 0; words[next].size() < longest; ++next) {
    for (const char letter : letters) {
      words.push_back(words[next] + letter);
    }
  }
  return words;
}

}  // namespace upto::testing
