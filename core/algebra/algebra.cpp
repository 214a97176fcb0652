#include "core/algebra/algebra.h"

namespace upto {

Value Algebra::print_guards(std::span<const Guard> guards) {
  std::vector<Value> printed;
  printed.reserve(guards.size());
  for (std::size_t index = 0; index < guards.size(); ++index) {
    budget_.poll();
    const bool repeats = index > 0 && guards[index] == guards[index - 1];
    printed.push_back(repeats ? printed.back() : print_guard(guards[index]));
  }
  return Value::list(std::move(printed));
}

std::optional<std::vector<LetterClass>> representative_letters(Algebra& algebra,
                                                               std::span<const Guard> guards,
                                                               std::size_t most) {
  std::vector<LetterClass> classes;
  Guard rest = any_letter;
  while (const std::optional<Letter> letter = algebra.witness(rest)) {
    if (classes.size() == most) {
      return std::nullopt;
    }
    Guard alike = any_letter;
    for (const Guard guard : guards) {
      algebra.budget().poll();
      const bool inside = algebra.contains(guard, *letter);
      alike = algebra.conjoin(alike, inside ? guard : algebra.negate(guard));
    }
    classes.push_back({alike, *letter});
    rest = algebra.subtract(rest, alike);
  }
  return classes;
}

}  // namespace upto
