#pragma once

#include "core/algebra/smt/linear_form.h"
#include "core/smtlib/languages.h"

namespace upto::smt {

// Constraints in normal form that speak of one string variable alone, as languages.
class RegularTerms {
 public:
  // Whether comparing the variable's length with a small number counts as regular.
  enum class Counting { none, small };

  RegularTerms(const Terms& terms, Languages& languages, Counting counting)
      : terms_(terms), languages_(languages), counting_(counting) {}

  // An invalid handle unless the constraint is regular.
  Term variable_of(Term constraint);
  // The values of that variable for which it holds.
  Formula language_of(Term constraint);

 private:
  Term find_variable(Term constraint);
  Term find_counted_variable(Term constraint) const;
  Formula make_language(Term constraint);
  Formula make_counter(Term comparison);

  const Terms& terms_;
  Languages& languages_;
  Counting counting_;
  FlatMap<Term> variables_;
  FlatMap<Formula> known_languages_;
};

// Nothing unless the constraint compares a string's length, the form's unknown, with a number.
std::optional<LinearForm> length_difference(Term constraint, const Terms& terms);
// No length from here on changes the truth of a comparison with this difference.
std::int64_t settled_length(const LinearForm& difference);

// Whether it is `not`, `and`, `or`, or an `ite` or `=` of Booleans.
bool is_connective(Term term, const Terms& terms);

}  // namespace upto::smt
