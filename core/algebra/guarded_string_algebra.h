#pragma once

#include "core/algebra/diagram_algebra.h"

namespace upto {

// Actions are numbered from 1, in the alphabet's order.
using Action = std::uint32_t;
inline constexpr Action no_action = 0;

// A letter is an atom with the action that follows it. The last atom of a guarded string has
// none, and is its *closing* letter. A *condition* is a diagram over the tests alone.
//
// The topmost variables spell the action's number, spare numbers meaning the last action. Below
// the tests, they would make b₁;p₁ + … + bₙ;pₙ exponential. Every atom of the algebra is a test
// or an action, so the conditions inside a guard never tell more letters apart than the atoms do.
class GuardedStringAlgebra : public DiagramAlgebra {
 public:
  GuardedStringAlgebra(const Alphabet& alphabet, Budget& budget);

  Action last_action() const { return static_cast<Action>(actions_.size()); }
  // Throws a `syntax` Error on a name that is not in the alphabet.
  Action action_named(std::string_view name) const;
  Action action_of(Letter letter) const;

  // The letters that have `action`, whatever their atom.
  Diagram doing(Action action) const { return action_diagrams_[action]; }
  Diagram closing() const { return doing(no_action); }
  // What remains of a diagram, with any leaves, once the action is known.
  Diagram given(Action action, Diagram diagram);

  Variable first_test() const { return bits_; }
  Letter letter_with(Action action, std::vector<Variable> true_tests);

  Word read_word(const Value& word) override;
  Value print_word(std::span<const Letter> word) override;
  // A KAT term such as `b;p + !b`, in which a condition alone is a closing letter.
  Value print_guard(Guard guard) override;
  // Conditions and actions in turn. Each guard must allow one action only.
  Value print_guards(std::span<const Guard> guards) override;

 private:
  bool bit_of(Action action, Variable bit) const { return (action >> (bits_ - 1 - bit) & 1) != 0; }
  Diagram spell(Action action);
  std::string print_condition(Diagram condition);

  std::vector<std::string> actions_;
  Variable bits_;
  std::unordered_map<std::string_view, Action> numbers_;
  std::vector<Diagram> action_diagrams_;
};

// Whether KAT reserves this bare word, other than for a constant.
bool is_kat_keyword(std::string_view word);

}  // namespace upto
