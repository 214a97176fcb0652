// The meaning of the operators of integers and strings, where all their arguments are values.
#pragma once

#include <optional>

#include "core/algebra/smt/terms.h"

namespace upto::smt {

// Answers about regular expressions, which are values.
class RegexOracle {
 public:
  virtual ~RegexOracle() = default;
  virtual bool accepts(Term regex, std::u32string_view word) = 0;
  virtual bool are_equal(Term left, Term right) = 0;
};

// Each gives a literal, or nothing where the operator is not of its theory, or has no fixed
// meaning there, as in a division by zero.
std::optional<Term> fold_integers(Op op, TermList arguments, Terms& terms, Budget& budget);
std::optional<Term> fold_strings(Op op, TermList arguments, Terms& terms, Budget& budget);
std::optional<Term> fold_matches(Op op, TermList arguments, Terms& terms, Budget& budget,
                                 RegexOracle& oracle);

// Larger numbers than this count as this, in `clamped_value`.
inline constexpr std::int64_t huge_number = std::int64_t{1} << 60;

std::int64_t clamped_value(Term integer, const Terms& terms);

}  // namespace upto::smt
