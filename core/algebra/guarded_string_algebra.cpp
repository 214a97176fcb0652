#include "core/algebra/guarded_string_algebra.h"

#include <array>
#include <bit>

#include "core/algebra/algebras.h"

namespace upto {
namespace {

std::string kat_name(std::string_view name) {
  return is_kat_keyword(name) ? "\"" + std::string(name) + "\"" : quoted_if_needed(name);
}

}  // namespace

bool is_kat_keyword(std::string_view word) {
  constexpr std::array<std::string_view, 7> keywords = {"if", "then", "else", "while",
                                                        "do", "skip", "fail"};
  return std::ranges::find(keywords, word) != keywords.end();
}

GuardedStringAlgebra::GuardedStringAlgebra(const Alphabet& alphabet, Budget& budget)
    : DiagramAlgebra(alphabet.names, std::bit_width(alphabet.actions.size()), "test", budget),
      actions_(alphabet.actions),
      bits_(std::bit_width(actions_.size())) {
  Diagram others = true_diagram;
  for (Action action = no_action; action <= last_action(); ++action) {
    const Diagram letters = action == last_action() ? others : spell(action);
    others = diagrams().subtract(others, letters);
    action_diagrams_.push_back(diagram_of(atom(letters)));
    if (action != no_action) {
      numbers_.emplace(actions_[action - 1], action);
    }
  }
}

Diagram GuardedStringAlgebra::spell(Action action) {
  std::vector<Literal> literals;
  for (Variable bit = 0; bit < bits_; ++bit) {
    literals.push_back({bit, bit_of(action, bit)});
  }
  return diagrams().cube(std::move(literals));
}

Action GuardedStringAlgebra::action_named(std::string_view name) const {
  const auto found = numbers_.find(name);
  if (found == numbers_.end()) {
    throw Error(ErrorKind::syntax, "'" + std::string(name) + "' is not an action of the alphabet");
  }
  return found->second;
}

Action GuardedStringAlgebra::action_of(Letter letter) const {
  Action number = 0;
  for (const Variable variable : true_variables(letter)) {
    number |= variable < bits_ ? Action{1} << (bits_ - 1 - variable) : 0;
  }
  return std::min(number, last_action());
}

Diagram GuardedStringAlgebra::given(Action action, Diagram diagram) {
  budget().poll();
  for (Variable bit = 0; bit < bits_; ++bit) {
    diagram = diagrams().branch(diagram, bit, bit_of(action, bit));
  }
  return diagram;
}

Letter GuardedStringAlgebra::letter_with(Action action, std::vector<Variable> true_tests) {
  for (Variable bit = 0; bit < bits_; ++bit) {
    if (bit_of(action, bit)) {
      true_tests.push_back(bit);
    }
  }
  return letter(std::move(true_tests));
}

Word GuardedStringAlgebra::read_word(const Value& word) {
  if (word.kind != Value::Kind::list || word.items.size() % 2 == 0) {
    throw Error(ErrorKind::syntax,
                "expected a guarded string: atoms and actions in turn, with an atom at each end, "
                R"(such as [["b"], "p", []])");
  }
  Word letters;
  for (std::size_t at = 0; at < word.items.size(); at += 2) {
    std::vector<Variable> tests =
        under_pointer("/" + std::to_string(at), [&] { return read_valuation(word.items[at]); });
    const Action action = under_pointer("/" + std::to_string(at + 1), [&] {
      if (at + 1 == word.items.size()) {
        return no_action;
      }
      if (word.items[at + 1].kind != Value::Kind::text) {
        throw Error(ErrorKind::syntax, "expected the name of an action");
      }
      return action_named(word.items[at + 1].text);
    });
    letters.push_back(letter_with(action, std::move(tests)));
  }
  return letters;
}

Value GuardedStringAlgebra::print_word(std::span<const Letter> word) {
  std::vector<Value> items;
  for (const Letter step : word) {
    items.push_back(print_valuation(step));
    if (const Action action = action_of(step); action != no_action) {
      items.push_back(Value::of(actions_[action - 1]));
    }
  }
  return Value::list(std::move(items));
}

std::string GuardedStringAlgebra::print_condition(Diagram condition) {
  return print_formula(condition, {.has_equivalence = false, .spell = kat_name});
}

Value GuardedStringAlgebra::print_guard(Guard guard) {
  std::string text;
  for (Action action = no_action; action <= last_action(); ++action) {
    const Diagram condition = given(action, diagram_of(guard));
    if (condition == false_diagram) {
      continue;
    }
    text += text.empty() ? "" : " + ";
    if (action == no_action) {
      text += print_condition(condition);
      continue;
    }
    if (condition != true_diagram) {
      const std::string formula = print_condition(condition);
      text += formula.find(' ') == std::string::npos ? formula + ";" : "(" + formula + ");";
    }
    text += kat_name(actions_[action - 1]);
  }
  return Value::of(text.empty() ? "false" : text);
}

Value GuardedStringAlgebra::print_guards(std::span<const Guard> guards) {
  std::vector<Value> items;
  for (const Guard guard : guards) {
    const Action action = action_of(witness(guard).value());
    items.push_back(Value::of(print_condition(given(action, diagram_of(guard)))));
    if (action != no_action) {
      items.push_back(Value::of(kat_name(actions_[action - 1])));
    }
  }
  return Value::list(std::move(items));
}

std::unique_ptr<Algebra> make_guarded_string_algebra(const Alphabet& alphabet, Budget& budget) {
  return std::make_unique<GuardedStringAlgebra>(alphabet, budget);
}

}  // namespace upto
