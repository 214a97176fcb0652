#pragma once

#include <optional>

#include "core/algebra/smt/terms.h"

namespace upto::smt {

// slope × unknown + offset. Both numbers fit in 31 bits.
struct LinearForm {
  std::int64_t at(std::int64_t value) const { return slope * value + offset; }

  Term unknown;  // a variable or a length; invalid in a constant
  std::int64_t slope = 0;
  std::int64_t offset = 0;
};

// Nothing unless the term is small, and linear in one unknown.
std::optional<LinearForm> linear_form(Term term, const Terms& terms);
// Of the left side of a comparison, less its right side.
std::optional<LinearForm> linear_difference(Term comparison, const Terms& terms);

// Whether `op`, which is `equal`, `less` or `at_most`, holds of two numbers with this difference.
bool compares(Op op, std::int64_t difference);

}  // namespace upto::smt
