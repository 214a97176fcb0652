#pragma once

#include "core/algebra/diagram_algebra.h"

namespace upto {

// A letter is the set of the propositions that are true.
class PropsAlgebra : public DiagramAlgebra {
 public:
  PropsAlgebra(std::vector<std::string> names, Budget& budget)
      : DiagramAlgebra(std::move(names), 0, "proposition", budget) {}

  Word read_word(const Value& word) override;
  Value print_word(std::span<const Letter> word) override;
  Value print_guard(Guard guard) override { return Value::of(print_formula(diagram_of(guard))); }
};

}  // namespace upto
