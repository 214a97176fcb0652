#include "core/algebra/props_algebra.h"

#include "core/algebra/algebras.h"

namespace upto {

Word PropsAlgebra::read_word(const Value& word) {
  if (word.kind != Value::Kind::list) {
    throw Error(ErrorKind::syntax, "expected a list of steps, each a list of true propositions");
  }
  Word letters;
  for (const Value& step : word.items) {
    under_pointer("/" + std::to_string(letters.size()),
                  [&] { letters.push_back(letter(read_valuation(step))); });
  }
  return letters;
}

Value PropsAlgebra::print_word(std::span<const Letter> word) {
  std::vector<Value> steps;
  steps.reserve(word.size());
  for (const Letter step : word) {
    steps.push_back(print_valuation(step));
  }
  return Value::list(std::move(steps));
}

std::unique_ptr<Algebra> make_props_algebra(const Alphabet& alphabet, Budget& budget) {
  return std::make_unique<PropsAlgebra>(alphabet.names, budget);
}

}  // namespace upto
